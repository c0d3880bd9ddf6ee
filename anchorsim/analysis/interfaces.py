"""Contact, bond and ties between the parts, as links from the nodes of one to the faces of another.

Of two parts, the one with the lower number lends its nodes; that is the concrete.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sparse
from scipy.spatial import KDTree

from anchorsim.analysis.parts import Parts
from anchorsim.arrays import Flags, Floats, Integers, sums_by
from anchorsim.cells import among
from anchorsim.errors import InputError
from anchorsim.fem.links import BOND_STIFFNESS, CONTACT, SPRING, Links, make_links
from anchorsim.fem.links.mortar import overlaps
from anchorsim.fem.links.sliding import SlidingContact
from anchorsim.fem.links.surface import (
    SMOOTH,
    Surface,
    differences,
    dots,
    lengths,
    rows_of,
    selection,
    smooth_patches,
    unit,
    vector_sums_by,
)
from anchorsim.specimens.specimen import Specimen

_CROSS_STIFFNESS = 0.4  # of the normal one, as the shear modulus is of Young's


class _Finish(NamedTuple):
    """What the joints make of each face."""

    free: Flags
    bond: Floats
    friction: Floats


class _NodeLinks(NamedTuple):
    links: Links
    nodes: Integers

    def only(self, keep: Flags) -> "_NodeLinks":
        rows = np.flatnonzero(keep)
        return _NodeLinks(Links(self.links.weights[rows], self.links.records[rows]), self.nodes[rows])


def _joined(*groups: _NodeLinks) -> _NodeLinks:
    weights = sparse.csr_array(sparse.vstack([group.links.weights for group in groups], format="csr"))
    records = np.concatenate([group.links.records for group in groups], dtype=groups[0].links.records.dtype)
    return _NodeLinks(Links(weights, records), np.concatenate([group.nodes for group in groups]))


class Interfaces:
    """`penalty` is a stiffness per area and `size` that of the elements, both by node.

    `nodes` counts those of the bars too.
    """

    def __init__(
        self, specimen: Specimen, parts: Parts, friction: float, penalty: Floats, size: Floats, nodes: int
    ) -> None:
        self._specimen, self._parts, self._friction = specimen, parts, friction
        self._penalty, self._size, self._nodes = penalty, size, nodes
        self._first, self._second, self._areas = _facing_faces(parts)
        touching = self._matching()
        if specimen.meshed_apart:
            touching = _joined(touching, *self._mortared())
        tied = touching.links.records["law"] == SPRING
        self.ties, self._touching = touching.only(tied).links, touching.only(~tied)

    def sliding(self, first_link: int, reach: float) -> SlidingContact | None:
        """The contact, with dormant links for the concrete that lies within `reach` of the steel."""
        parts = self._parts
        faces = self._exposed(parts.part > parts.part.min())
        if not len(faces):
            return None
        contact = _joined(self._touching, self._dormant(np.unique(faces), reach))
        if not len(contact.nodes):
            return None
        surface = Surface(parts.positions, faces, parts.part, self._finish(faces).friction)
        return SlidingContact(
            contact.links, first_link, contact.nodes, self._size[contact.nodes], surface, parts.positions
        )

    def _finish(self, faces: Integers) -> _Finish:
        finish = _Finish(
            np.zeros(len(faces), bool), np.zeros(len(faces)), np.full(len(faces), self._friction)
        )
        for joint in self._specimen.joints:
            inside = among(self._parts.original[faces], joint.facets)
            finish.free[inside], finish.bond[inside] = joint.kind == "free", joint.bond_strength
            finish.friction[inside] = joint.friction if joint.kind == "coated" else self._friction
        return finish

    def _exposed(self, chosen: Flags) -> Integers:
        """The outer faces among some nodes that another part can press on."""
        parts = self._parts
        faces = parts.outer_faces(chosen)
        tied = parts.part[self._first[:, 0]] == parts.part[self._second[:, 0]]
        hidden = self._finish(faces).free | among(faces, np.vstack([self._first[tied], self._second[tied]]))
        tolerance = 1e-7 * np.ptp(parts.positions, axis=0).max()
        for mirror in self._specimen.mirrors:
            hidden |= (np.abs(parts.positions[faces, mirror.axis] - mirror.position) < tolerance).all(axis=1)
        return faces[~hidden]

    def _matching(self) -> _NodeLinks:
        """Between the copies of each node that two parts share."""
        finish = self._finish(self._first)
        bearing = ~finish.free
        first, second = self._first[bearing].ravel(), self._second[bearing].ravel()
        areas = np.repeat(self._areas[bearing] / 3, 3, axis=0)
        seeds, patch = smooth_patches(first * self._nodes + second, unit(areas))
        first, second = first[seeds], second[seeds]
        bond, friction = (np.repeat(values[bearing], 3) for values in (finish.bond, finish.friction))
        weights = differences(first, second, self._nodes)
        penalty = np.minimum(self._penalty[first], self._penalty[second])
        links = self._links(weights, penalty, patch, areas, bond, friction)
        return self._tied_within_a_part(links, first, second)

    def _mortared(self) -> list[_NodeLinks]:
        """Between the faces that lie on each other without sharing their nodes."""
        parts = self._parts
        faces = self._exposed(np.ones(len(parts.part), bool))
        faces = faces[~among(faces, np.vstack([self._first, self._second]))]
        group = parts.group[faces[:, 0]]
        found = [self._mortar(faces[group < own], faces[group == own]) for own in np.unique(group)[1:]]
        if not len(self._first) and not any(len(links.nodes) for links in found):
            raise InputError(
                "specimen.file: no face of the steel lies on a face of the concrete; close the gap between "
                "them, or cut the steel's shape out of the concrete if they overlap"
            )
        return found

    def _mortar(self, first_faces: Integers, second_faces: Integers) -> _NodeLinks:
        found = overlaps(self._parts.positions, first_faces, second_faces)
        first, second = first_faces[found.first], second_faces[found.second]
        size = found.own.sum(axis=2).ravel()
        normals = np.repeat(unit(self._parts.area_vectors(first)), 3, axis=0)
        seeds, patch = smooth_patches(first.ravel(), normals)
        integrals = np.concatenate([-found.own, found.mixed], axis=2).reshape(-1, 6)
        by_corner = rows_of(np.repeat(np.column_stack([first, second]), 3, axis=0), integrals, self._nodes)
        means = rows_of(patch[:, None], 1 / sums_by(patch, size, len(seeds))[patch, None], len(seeds))
        weights = sparse.csr_array(means.T @ by_corner).sorted_indices()
        finish = self._finish(second)
        bond, friction = np.repeat(finish.bond, 3), np.repeat(finish.friction, 3)
        first, second = first.ravel()[seeds], second.ravel()[seeds]
        # One penalty for all, so that a uniform pressure closes the gap evenly.
        penalty = (
            float(np.median(np.minimum(self._penalty[first], self._penalty[second]))) if len(seeds) else 0.0
        )
        links = self._links(weights, penalty, patch, size[:, None] * normals, bond, friction)
        return self._tied_within_a_part(links, first, second)

    def _dormant(self, steel: Integers, reach: float) -> _NodeLinks:
        """Links without weights, for each side of a node that touches nothing yet."""
        parts, touching = self._parts, self._touching
        bound = reach + self._size[steel].max() + self._size.max()
        distance, nearest = KDTree(parts.positions[steel]).query(parts.positions, distance_upper_bound=bound)
        near = distance < reach + self._size + np.append(self._size[steel], 0.0)[nearest]
        faces = self._exposed(near & (parts.part == parts.part.min()))
        areas = np.repeat(parts.area_vectors(faces) / 3, 3, axis=0)
        seeds, patch = smooth_patches(faces.ravel(), unit(areas))
        nodes, none = faces.ravel()[seeds], np.zeros(len(patch))
        weights = sparse.csr_array((len(nodes), self._nodes))
        dormant = _NodeLinks(self._links(weights, self._penalty[nodes], patch, areas, none, none), nodes)

        own, other = (selection(nodes, self._nodes) @ selection(touching.nodes, self._nodes).T).tocoo().coords
        alike = dots(dormant.links.records["axis"][own], touching.links.records["axis"][other]) > SMOOTH
        return dormant.only(~np.isin(np.arange(len(nodes)), own[alike]))

    def _links(
        self,
        weights: sparse.csr_array,
        penalty: Floats | float,
        patch: Integers,
        areas: Floats,
        bond: Floats,
        friction: Floats,
    ) -> Links:
        """A contact link for each patch, from the values at its facet corners."""
        size, count = lengths(areas), weights.shape[0]
        area, strength = sums_by(patch, size, count), sums_by(patch, size * bond, count)
        stiffness = area * penalty
        mean_friction = self._friction + sums_by(patch, size * (friction - self._friction), count) / area
        return make_links(
            weights,
            CONTACT,
            axis=unit(vector_sums_by(patch, areas, count)),
            stiffness=stiffness,
            cross_stiffness=np.where(strength > 0, BOND_STIFFNESS * strength, _CROSS_STIFFNESS * stiffness),
            friction=np.maximum(mean_friction, 0.0) * (strength == 0),  # a measured bond strength includes it
            strength=strength,
        )

    def _tied_within_a_part(self, links: Links, first: Integers, second: Integers) -> _NodeLinks:
        tied = self._parts.part[first] == self._parts.part[second]
        links.records["law"][tied], links.records["cross_limit"][tied] = SPRING, np.inf
        return _NodeLinks(links, first)


def _facing_faces(parts: Parts) -> tuple[Integers, Integers, Floats]:
    """Faces that lie on each other, corner by corner, and the area vectors from the first to the second."""
    faces = parts.faces_among(np.bincount(parts.original)[parts.original] > 1)
    aligned = np.take_along_axis(faces, np.argsort(parts.original[faces], axis=1), axis=1)
    order = np.lexsort((aligned[:, 0], *parts.original[aligned].T))
    first, second = order[:-1], order[1:]
    coincide = (parts.original[aligned[first]] == parts.original[aligned[second]]).all(axis=1)
    pairs = coincide & (aligned[first, 0] != aligned[second, 0])
    return aligned[first[pairs]], aligned[second[pairs]], parts.area_vectors(faces[first[pairs]])
