"""Nested grids of cubes that lie over the mesh, and carry its smooth motions.

A node follows the corners of the smallest cube that it shares with enough others, so a graded mesh meets each
grid where that is a few elements wide. The corners follow those of the next grid, which is twice as wide.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
import scipy.sparse as sparse

from anchorsim.arrays import Floats, Integers

NODES_PER_CUBE = 12
_MOST_GRIDS = 16
_AT_ONCE = 20_000  # springs, to spare memory
_CORNERS = np.array(list(product((0, 1), repeat=3)))
_KEY = (2**_MOST_GRIDS + 2) ** np.arange(3)  # makes one number of a corner's three


@dataclass(frozen=True)
class Grids:
    """Corners are numbered from the finest grid to the coarsest."""

    of_nodes: sparse.csr_array  # (nodes, corners): trilinear weights
    of_corners: sparse.csr_array  # (corners, corners): those of each corner in the next grid
    upwards: sparse.csr_array  # (corners, corners): those of each corner in its own and all coarser grids
    in_all: sparse.csr_array  # (nodes, corners): the weights of the nodes in every grid that they follow

    def stiffness(self, springs: sparse.csr_array, stiffness: Floats) -> Floats:
        """(corners, k): that of each corner alone, from springs that read a weighted sum of nodal values."""
        total = np.zeros((self.in_all.shape[1], stiffness.shape[1]))
        for first in range(0, len(stiffness), _AT_ONCE):
            reading = springs[first : first + _AT_ONCE] @ self.in_all
            reading.data **= 2
            total += reading.T @ stiffness[first : first + _AT_ONCE]
        return total


def grids_over(positions: Floats) -> Grids:
    places = (positions - positions.min(axis=0)) / (np.ptp(positions, axis=0).max() * (1 + 1e-9))
    depth = np.zeros(len(places), int)  # of each node's cube; the one around the whole model has none
    for halvings in range(1, _MOST_GRIDS):
        _, cube, count = np.unique(
            (places * 2**halvings).astype(np.int64) @ _KEY, return_inverse=True, return_counts=True
        )
        if count.max() < NODES_PER_CUBE:
            break
        depth[count[cube] >= NODES_PER_CUBE] = halvings

    start, entries, finer = [len(places)], [], np.empty((0, 3))
    for halvings in range(depth.max(), -1, -1):
        nodes = np.flatnonzero(depth == halvings)
        followers = np.append(nodes, np.arange(start[-1] - len(finer), start[-1]))
        follower, corner, weight = _trilinear(np.vstack([places[nodes], finer]) * 2**halvings)
        _, first, number = np.unique(corner @ _KEY, return_index=True, return_inverse=True)
        entries.append((weight, followers[follower], start[-1] - len(places) + number))
        start.append(start[-1] + len(first))
        finer = corner[first] / 2**halvings
    weight, row, column = map(np.concatenate, zip(*entries, strict=True))
    weights = sparse.csr_array((weight, (row, column)), shape=(start[-1], start[-1] - len(places)))
    of_nodes, of_corners = weights[: len(places)], weights[len(places) :]
    upwards = own = sparse.eye_array(weights.shape[1], format="csr")
    for _ in range(depth.max()):
        upwards = own + upwards @ of_corners
    return Grids(of_nodes, of_corners, upwards, of_nodes @ upwards)


def _trilinear(places: Floats) -> tuple[Integers, Integers, Floats]:
    """The weights in a grid of unit cubes that are not zero: each with its point and its corner."""
    cube = places.astype(np.int64)
    weights = np.where(_CORNERS, (places - cube)[:, None], 1 - (places - cube)[:, None]).prod(axis=2)
    point, corner = np.nonzero(weights)
    return point, cube[point] + _CORNERS[corner], weights[point, corner]
