"""Embedded bars: chains of their own nodes that stretch, bend, and slip against the concrete around them."""

from dataclasses import dataclass

import numpy as np
import scipy.sparse as sparse

from anchorsim.analysis.parts import Parts
from anchorsim.arrays import Flags, Floats, Integers, sums_by
from anchorsim.case.steel import Reinforcement
from anchorsim.fem.links import BAR, BOND, BOND_STIFFNESS, RING, SPRING, Links, make_links
from anchorsim.fem.links.surface import differences, rows_of, selection, unit
from anchorsim.specimens.specimen import Bar

SEGMENT_LENGTH = 1.25  # diameters
_SHORTEST_SEGMENT = 6.0  # mm
BOND_STRENGTH = 2.5  # times sqrt(fc): fib Model Code 2010, table 6.1-1
BEARING_STRENGTH = 5.0  # times fc, under a bar that is pushed sideways
WEDGE = 1.0  # radial pressure over bond stress: struts at 45 degrees, after Tepfers (1979)
NECKING = 0.5  # diameters of elongation between the highest force and rupture
_STRAIGHT = 1 - 1e-6
_SAMPLES = ((0.0, 0.375), (0.25, -0.125), (0.5, 0.125), (0.75, -0.375))  # half turns; shares of the length

Surfaces = tuple[sparse.csr_array, Flags]  # and whether each point lies in concrete


@dataclass(frozen=True)
class BarMesh:
    points: Floats
    segments: Integers
    bar_of_segment: Integers
    anchored: Flags  # by point
    bars: tuple[Bar, ...]

    def by_segment(self, attribute: str) -> np.ndarray:
        return np.array([getattr(bar, attribute) for bar in self.bars])[self.bar_of_segment]


def _divided(bar: Bar) -> Floats:
    longest = max(SEGMENT_LENGTH * bar.diameter, _SHORTEST_SEGMENT)
    pieces = [
        np.linspace(start, end, int(np.ceil(np.linalg.norm(end - start) / longest - 1e-9)), endpoint=False)
        for start, end in zip(bar.path[:-1], bar.path[1:], strict=True)
    ]
    return np.concatenate([*pieces, bar.path[-1:]])


def mesh_bars(bars: tuple[Bar, ...]) -> BarMesh:
    points: list[Floats] = [np.empty((0, 3))]
    segments = [np.empty((0, 2), int)]
    owners, anchored, count = [np.empty(0, int)], [np.empty(0, bool)], 0
    for index, bar in enumerate(bars):
        own = _divided(bar)
        chain = np.arange(len(own))
        if np.allclose(own[0], own[-1]):
            own, chain[-1] = own[:-1], 0
        held = np.zeros(len(own), bool)
        held[chain[[0, -1]]] = [end == "anchored" for end in bar.ends]
        points.append(own)
        segments.append(count + np.column_stack([chain[:-1], chain[1:]]))
        owners.append(np.full(len(chain) - 1, index))
        anchored.append(held)
        count += len(own)
    return BarMesh(
        np.concatenate(points),
        np.concatenate(segments),
        np.concatenate(owners),
        np.concatenate(anchored),
        bars,
    )


def _across(tangent: Floats) -> tuple[Floats, Floats]:
    first = np.cross(tangent, np.eye(3)[np.abs(tangent).argmin(axis=1)])
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    return first, np.cross(tangent, first)


def _rings(parts: Parts, points: Floats, tangent: Floats, diameter: Floats, bond: np.ndarray) -> Links:
    """Two links across the bar at each point, whose sum is the play that the ribs gain as the hole widens."""
    radii = np.stack(_across(tangent), axis=1) * diameter[:, None, None] / 2
    places = points[:, None, None] + np.stack([radii, -radii], axis=2)
    corners, weights, _ = parts.locate(places.reshape(-1, 3), in_concrete=True)
    signed = weights.reshape(-1, 2, 4) * [[WEDGE / 4], [-WEDGE / 4]]
    across = rows_of(corners.reshape(-1, 8), signed.reshape(-1, 8), len(parts.positions))
    # Beside a face the chord is cut short. Only a link along it reads nothing when the concrete turns.
    return make_links(
        across, RING, axis=unit(across @ parts.positions), stiffness=2 * np.repeat(bond["stiffness"], 2)
    )


def _surfaces(parts: Parts, points: Floats, tangent: Floats, diameter: Floats, length: Floats) -> Surfaces:
    """Weights for the mean displacement of the concrete over each point's piece of bar surface.

    Bond acts there and not on the axis, where it would be a line load that no fine mesh can carry. Samples
    count in opposite pairs, so that the mean stays on the axis beside a face of the specimen.
    """
    first, second = _across(tangent)
    offsets = [
        diameter[:, None] / 2 * (np.cos(turn * np.pi) * first + np.sin(turn * np.pi) * second)
        + along * length[:, None] * tangent
        for turn, along in _SAMPLES
    ]
    places = points + np.array([(offset, -offset) for offset in [0 * tangent, *offsets]])
    corners, weights, inside = parts.locate(places.reshape(-1, 3), in_concrete=True)
    found = np.einsum("nk,nki->ni", weights, parts.positions[corners]).reshape(places.shape)
    used = np.linalg.norm(found - places, axis=3).max(axis=1) < 1e-6 * diameter
    used[0] = ~used[1:].any(axis=0)
    weights = weights * np.repeat(used / (2 * used.sum(axis=0)), 2, axis=0).reshape(-1, 1)
    rows = np.repeat(np.arange(len(weights)) % len(points), 4)
    mean = sparse.csr_array(
        (weights.ravel(), (rows, corners.ravel())), shape=(len(points), len(parts.positions))
    )
    mean.eliminate_zeros()
    return mean, inside[: len(points)]


def bar_links(
    mesh: BarMesh, parts: Parts, steel: Reinforcement, fc: float, concrete_modulus: float
) -> list[Links]:
    """Links for stretching (one per segment, first), bending and bond. Bars' nodes follow the solids'."""
    offset = len(parts.positions)
    nodes = offset + len(mesh.points)
    tail, head = mesh.segments.T
    diameter, share = mesh.by_segment("diameter"), mesh.by_segment("share")
    chord = mesh.points[head] - mesh.points[tail]
    length = np.linalg.norm(chord, axis=1)
    axis = chord / length[:, None]
    area = share * np.pi * diameter**2 / 4
    stretch = differences(offset + tail, offset + head, nodes)
    stretching = make_links(
        stretch,
        BAR,
        axis=axis,
        stiffness=steel.E * area / length,
        strength=steel.fy * area,
        ultimate=steel.fu * area,
        uniform_stretch=max(steel.rupture_strain - steel.fu / steel.E, 1e-6) * length,
        necking_stretch=NECKING * diameter,
    )

    # The kink between two segments in line is a hinge that is elastic up to the plastic moment.
    following = np.full(len(mesh.points), -1)
    following[tail] = np.arange(len(tail))
    before = np.flatnonzero(following[head] >= 0)
    after = following[head[before]]
    straight = np.einsum("ij,ij->i", axis[before], axis[after]) > _STRAIGHT
    corner = np.zeros(len(mesh.points), bool)
    corner[head[before[~straight]]] = True
    before, after = before[straight], after[straight]
    slope = sparse.diags_array(1 / length) @ stretch
    bending = make_links(
        slope[after] - slope[before],
        SPRING,
        axis=axis[before],
        cross_stiffness=(steel.E * area * diameter**2 / 16)[before] * 2 / (length[before] + length[after]),
        cross_limit=(steel.fy * share * diameter**3 / 6)[before],
    )

    def at_points(by_segment: Floats) -> Floats:
        return sums_by(mesh.segments.ravel(), np.repeat(by_segment / 2, 2), len(mesh.points))

    tangent = np.column_stack([at_points(component) for component in axis.T])
    tangent /= np.linalg.norm(tangent, axis=1, keepdims=True)
    shadow = at_points(share * diameter * length)
    thickness = shadow / at_points(share * length)
    host, inside = _surfaces(parts, mesh.points, tangent, thickness, at_points(length))
    host.resize(len(mesh.points), nodes)
    bond_force = BOND_STRENGTH * np.sqrt(fc) * np.pi * shadow
    bond = make_links(
        selection(offset + np.arange(len(mesh.points)), nodes) - host,
        BOND,
        axis=tangent,
        stiffness=BOND_STIFFNESS * bond_force,
        strength=bond_force,
        cross_stiffness=concrete_modulus * at_points(share * length),
        cross_limit=np.where(corner | mesh.anchored, np.inf, BEARING_STRENGTH * fc * shadow),
    )
    tied = mesh.anchored | (steel.bond == "perfect")
    bond.records["law"][tied] = SPRING
    bond.records["stiffness"][tied] = 4 * at_points(stretching.records["stiffness"])[tied]
    bond, ribbed = Links(bond.weights[np.flatnonzero(inside)], bond.records[inside]), inside & ~tied
    if not ribbed.any():
        return [stretching, bending, bond]
    wedging = np.flatnonzero(ribbed[inside])
    rings = _rings(parts, mesh.points[ribbed], tangent[ribbed], thickness[ribbed], bond.records[wedging])
    rings.weights.resize(len(rings.records), nodes)
    bond.records["ring"][wedging] = len(bond.records) + 2 * np.arange(len(wedging)) - wedging
    return [stretching, bending, bond, rings]
