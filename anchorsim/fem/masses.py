"""Fictitious masses, as light as steps of unit length allow.

With masses at the nodes alone, a force travels one element in a step, and a finer mesh needs more steps. So
the corners of coarser grids have masses too. Each takes its share of the nodes' momentum, and adds its own
velocity to theirs (the additive multilevel method of Bramble, Pasciak and Xu, 1990). Smooth motions then
have hardly any inertia. Only the way to equilibrium changes: the forces know nothing of the grids.
"""

from collections.abc import Callable

import numpy as np
import scipy.sparse as sparse
from scipy.linalg import eigvalsh_tridiagonal

from anchorsim.arrays import Flags, Floats, sums_by
from anchorsim.fem.grids import grids_over
from anchorsim.fem.links.surface import differences
from anchorsim.fem.solids import Solids

# These weigh the kinds of mass against each other. They change the number of steps, and no equilibrium.
_ROW_SUM_SHARE = 0.45  # row sums are about twice the bound that the solids need
_SOLIDS_ON_GRIDS = 30.0  # all grids together then add a fifth to the highest eigenvalue
_LINKS_ON_GRIDS = 20.0
_LANCZOS_STEPS = 40


class Masses:
    """Arrays of the shape (nodes + corners, 3), in proportion to the stiffness at each node and corner."""

    def __init__(self, positions: Floats, held: Flags) -> None:
        self.grids, self._positions, self._held = grids_over(positions), positions, held

    def of_solids(self, solids: Solids) -> Floats:
        domains, nodes = solids.domains, len(self._held)
        lame, shear = solids.elastic_constants(solids.material[domains.edges[:, 0]])
        slopes = np.linalg.norm(domains.gradient, axis=1)
        reach = np.add.reduceat(slopes, domains.start[:-1]) * domains.volume * (lame + 2 * shear)
        row_sums = sums_by(domains.node, slopes * np.repeat(reach, np.diff(domains.start)), nodes)

        # To the grids, the solids are springs along the edges.
        edges = differences(domains.edges[:, 0], domains.edges[:, 1], nodes)
        squares = (edges @ self._positions) ** 2
        squared_length = squares.sum(axis=1, keepdims=True)
        moduli = shear[:, None] + (lame + shear)[:, None] * squares / squared_length
        at_corners = self._at_corners(edges, 3 * domains.volume[:, None] * moduli / squared_length)
        return np.vstack([np.outer(row_sums, [_ROW_SUM_SHARE] * 3), _SOLIDS_ON_GRIDS * at_corners])

    def of_links(self, weights: sparse.csr_array, links: np.ndarray) -> Floats:
        stiffness, size = np.abs(link_stiffness(links)).sum(axis=2), abs(weights)
        at_nodes = size.T @ (stiffness * size.sum(axis=1)[:, None])
        return np.vstack([at_nodes, _LINKS_ON_GRIDS * self._at_corners(weights, stiffness)])

    def _at_corners(self, springs: sparse.csr_array, stiffness: Floats) -> Floats:
        """A held node does not follow the grids, which makes them stiffer beside it."""
        touches = abs(springs) @ self._held.any(axis=1) > 0
        total = self.grids.stiffness(springs[np.flatnonzero(~touches)], stiffness[~touches])
        for axis in range(3):
            free = springs[np.flatnonzero(touches)] @ sparse.diags_array(1.0 - self._held[:, axis])
            total[:, axis] += self.grids.stiffness(free, stiffness[touches, axis, None])[:, 0]
        return total

    def inverse(self, masses: Floats) -> Floats:
        """Zero where a node is held, or where a corner moves nothing."""
        moves = masses > 1e-9 * np.median(masses[: len(self._held)])
        moves[: len(self._held)] &= ~self._held
        return np.divide(1.0, masses, out=np.zeros_like(masses), where=moves)

    def velocity(self, momentum: Floats, mobility: Floats) -> Floats:
        """What the kernels find in every step, where `mobility` is the inverse of the masses."""
        nodes, grids, momentum = len(momentum), self.grids, momentum * ~self._held
        at_corners = grids.upwards.T @ (grids.of_nodes.T @ momentum)
        of_grids = grids.of_nodes @ (grids.upwards @ (mobility[nodes:] * at_corners))
        return mobility[:nodes] * momentum + of_grids * ~self._held


def link_stiffness(links: np.ndarray, axial: Floats | float = 1.0, cross: Floats | float = 1.0) -> Floats:
    """(links, 3, 3), with these shares of the stiffness along and across the axis. In full, nothing slips."""
    along = links["axis"][:, :, None] * links["axis"][:, None]
    axial, cross = axial * links["stiffness"], cross * links["cross_stiffness"]
    return np.einsum("n,nij->nij", axial, along) + np.einsum("n,nij->nij", cross, np.eye(3) - along)


def highest_eigenvalue(
    stiffness: Callable[[Floats], Floats], mobility: Callable[[Floats], Floats], start: Floats
) -> float:
    """Of the product of two symmetric operators, by Lanczos's method. SciPy's would need the masses too."""
    force, before = start, np.zeros_like(start)
    diagonal: list[float] = []
    beside: list[float] = []
    for _ in range(_LANCZOS_STEPS):
        motion = mobility(force)
        size = np.sqrt(max(np.einsum("ij,ij->", force, motion), 0.0))
        if diagonal and size < 1e-4 * max(diagonal):  # a tiny model has no more modes
            break
        force, response = force / size, stiffness(motion / size)
        diagonal.append(np.einsum("ij,ij->", response, motion) / size)
        beside.append(size)
        force, before = response - diagonal[-1] * force - size * before, force
    return float(eigvalsh_tridiagonal(np.array(diagonal), np.array(beside[1:]))[-1])
