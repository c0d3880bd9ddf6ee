"""A surface of triangles, and the point on it that lies nearest to a node."""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sparse
from scipy.spatial import KDTree

from anchorsim.arrays import Floats, Integers, sums_by
from anchorsim.cells import area_vectors

# Facets that differ by more meet at an edge, and each side keeps its own normal.
SMOOTH = float(np.cos(np.radians(40)))
_NEAREST_NODES = 4


def dots(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i->...", first, second)


def lengths(vectors: Floats) -> Floats:
    return np.sqrt(dots(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(lengths(vectors), 1e-300)[..., None]


def across(vectors: Floats, axes: Floats) -> Floats:
    return vectors - dots(vectors, axes)[:, None] * axes


def vector_sums_by(labels: Integers, vectors: Floats, count: int) -> Floats:
    return np.column_stack([sums_by(labels, vectors[:, axis], count) for axis in range(3)])


def smooth_patches(keys: Integers, normals: Floats) -> tuple[Integers, Integers]:
    """Group the facet corners that share a key and nearly a normal: one corner of each group, and labels."""
    label = np.full(len(keys), -1)
    while len(left := np.flatnonzero(label < 0)):
        _, first, inverse = np.unique(keys[left], return_index=True, return_inverse=True)
        seed = left[first][inverse]
        near = dots(normals[left], normals[seed]) > SMOOTH
        label[left[near]] = seed[near]
    return np.unique(label, return_inverse=True)


def corner_patches(faces: Integers, areas: Floats) -> Integers:
    """(faces, 3): one label for the corners of all faces that meet smoothly at a node."""
    return smooth_patches(faces.ravel(), np.repeat(unit(areas), 3, axis=0))[1].reshape(-1, 3)


def corner_normals(areas: Floats, patch: Integers) -> Floats:
    """(faces, 3, 3): the mean normal of each corner's patch."""
    return unit(vector_sums_by(patch.ravel(), np.repeat(areas, 3, axis=0), patch.size))[patch]


def barycentric(points: Floats, triangles: Floats) -> Floats:
    """The weights of the corners at the foot of each point in its triangle's plane."""
    normal, to_corners = area_vectors(triangles), triangles - points[:, None]
    opposite = np.cross(to_corners[:, [1, 2, 0]], to_corners[:, [2, 0, 1]])
    return dots(opposite, normal[:, None]) / (2 * dots(normal, normal))[:, None]


def nearest_in_triangles(points: Floats, triangles: Floats) -> Floats:
    """The weights of the corners at the point of each triangle that lies nearest."""
    edges, from_corners = triangles[:, [1, 2, 0]] - triangles, points[:, None] - triangles
    along = np.clip(dots(from_corners, edges) / dots(edges, edges), 0.0, 1.0)
    rows, edge = np.arange(len(points)), lengths(from_corners - along[..., None] * edges).argmin(axis=1)
    on_edge = np.zeros((len(points), 3))
    on_edge[rows, edge], on_edge[rows, (edge + 1) % 3] = 1 - along[rows, edge], along[rows, edge]
    foot = barycentric(points, triangles)
    return np.where((foot > 0).all(axis=1, keepdims=True), foot, on_edge)


class Projection(NamedTuple):
    """Where nodes meet a surface."""

    corners: Integers  # (n, 3) nodes of the face
    weights: Floats  # (n, 3) of these at the nearest point
    normal: Floats  # outward, and continuous from face to face
    friction: Floats
    gap: Floats  # negative behind the face
    overhang: Floats  # how far the node lies beyond the surface's rim; infinite if no face looks its way
    distance: Floats  # to the nearest face, whichever way that looks


class Surface:
    """Faces with outward normals. `part` is given by node, and `friction` by face."""

    def __init__(self, positions: Floats, faces: Integers, part: Integers, friction: Floats) -> None:
        self._faces, self._part, self._nodes = faces, part, np.unique(faces)
        areas = area_vectors(positions[faces])
        self._patch = corner_patches(faces, areas)
        patch, size = self._patch.ravel(), np.repeat(lengths(areas), 3)
        self._friction = np.bincount(patch, size * np.repeat(friction, 3)) / np.bincount(patch, size)
        self._faces_at = sparse.csr_array(rows_of(faces, np.ones(faces.shape), len(positions)).T)

    def project(
        self, positions: Floats, nodes: Integers, around: Integers, looking: Floats, least_cosine: Floats
    ) -> Projection:
        """Find for each node the nearest face of a higher part that is turned against `looking`.

        The search covers the faces at the surface's nearest nodes, and those at the (n, k) nodes `around`.
        """
        points = positions[nodes]
        count = min(_NEAREST_NODES, len(self._nodes))
        nearest = KDTree(positions[self._nodes]).query(points, k=count)[1]
        seeds = np.column_stack([self._nodes[nearest], around])
        row, face = (rows_of(seeds, np.ones(seeds.shape), len(positions)) @ self._faces_at).tocoo().coords

        corners = positions[self._faces]
        areas = area_vectors(corners)
        triangles, normal = corners[face], unit(areas)[face]
        weights = nearest_in_triangles(points[row], triangles)
        offset = points[row] - np.einsum("ij,ijk->ik", weights, triangles)
        distance = lengths(offset)
        opposed = -dots(normal, looking[row]) > least_cosine[row]
        opposed &= self._part[self._faces[face, 0]] > self._part[nodes[row]]
        first = np.searchsorted(row, np.arange(len(nodes)))
        best = np.lexsort((face, distance, ~opposed, row))[first]

        face, weights, offset, normal = face[best], weights[best], offset[best], normal[best]
        return Projection(
            self._faces[face],
            weights,
            unit(np.einsum("ij,ijk->ik", weights, corner_normals(areas, self._patch)[face])),
            dots(weights, self._friction[self._patch[face]]),
            dots(offset, normal),
            np.where(opposed[best], lengths(across(offset, normal)), np.inf),
            np.minimum.reduceat(distance, first),
        )


def rows_of(nodes: Integers, weights: Floats, columns: int) -> sparse.csr_array:
    """A matrix with these (n, k) weights at these (n, k) nodes."""
    start = nodes.shape[1] * np.arange(len(nodes) + 1)
    return sparse.csr_array((weights.flatten(), nodes.flatten(), start), shape=(len(nodes), columns))


def selection(chosen: Integers, nodes: int) -> sparse.csr_array:
    return rows_of(chosen[:, None], np.ones((len(chosen), 1)), nodes)


def differences(first: Integers, second: Integers, nodes: int) -> sparse.csr_array:
    """Weights that read the displacement of `second` less that of `first`."""
    return selection(second, nodes) - selection(first, nodes)
