"""Smoothing domains: each edge of the mesh is a material point, with a sixth of every element around it.

Its strain is the mean of those elements' strains, by volume (the edge-based smoothed finite element method).
There are about seven edges to a node, so no motion but a rigid one is free of strain, and nothing has to be
stabilised: what holds a node is the material alone, cracked or not.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import scipy.sparse as sparse
import skfem

from anchorsim.arrays import Floats, Integers
from anchorsim.fem.tensors import AS_MATRIX

_DIRECTIONS = 21
_AT_ONCE = 1_000  # domains, so that their arrays stay in the cache
_THINNEST = 0.03  # least square of a domain's thickness over that of its length


class Domains(NamedTuple):
    """Compressed rows over the nodes of each domain."""

    edges: Integers  # (domains, 2)
    volume: Floats
    start: Integers
    node: Integers
    gradient: Floats  # (entries, 3): the node's share in the domain's gradient

    def reduced(self, operation: np.ufunc, by_node: np.ndarray) -> np.ndarray:
        """By domain: `operation` over the values at its nodes."""
        return operation.reduceat(by_node[self.node], self.start[:-1])

    def extents_along(self, chosen: Integers, directions: Floats, positions: Floats) -> Floats:
        first, end = self.start[chosen], self.start[chosen + 1]
        entries = np.minimum(first[:, None] + np.arange((end - first).max()), end[:, None] - 1)
        return np.ptp(np.einsum("nki,ni->nk", positions[self.node[entries]], directions), axis=1)

    def nodal_volumes(self) -> sparse.csr_array:
        """(nodes, domains): each end of an edge takes half of its domain."""
        domain = np.repeat(np.arange(len(self.volume)), 2)
        return sparse.csr_array((self.volume[domain] / 2, (self.edges.ravel(), domain)))


def linear_basis(positions: Floats, tetrahedra: Integers) -> skfem.CellBasis:
    """Scalar linear basis with one point per element, which integrates all that is needed exactly."""
    mesh = skfem.MeshTet(
        np.ascontiguousarray(positions.T), np.ascontiguousarray(tetrahedra.T), validate=False
    )
    centroid = np.full((3, 1), 0.25), np.array([1 / 6])
    return skfem.CellBasis(mesh, skfem.ElementTetP1(), quadrature=centroid, disable_doflocs=True)


def smoothing_domains(positions: Floats, tetrahedra: Integers) -> Domains:
    basis = linear_basis(positions, tetrahedra)
    corners, nodes, elements = basis.element_dofs.T.astype(np.int64), len(positions), len(tetrahedra)
    ends = np.sort(corners[:, list(combinations(range(4), 2))], axis=2)
    keys, edge = np.unique(ends[..., 0] * nodes + ends[..., 1], return_inverse=True)
    shares = sparse.csc_array(
        (np.repeat(basis.dx[:, 0] / 6, 6), edge.ravel(), 6 * np.arange(elements + 1))
    ).tocsr()
    volume = shares.sum(axis=1)

    def smoothed(axis: int) -> sparse.csr_array:
        # The imaginary part keeps entries that happen to be zero, so that all axes have one pattern.
        slopes = np.column_stack([function[0].grad[axis, :, 0] for function in basis.basis]) + 1j
        product = shares @ sparse.csr_array((slopes.ravel(), corners.ravel(), 4 * np.arange(elements + 1)))
        product.sort_indices()
        return product

    pattern = smoothed(0)
    gradient = np.column_stack([pattern.data.real, smoothed(1).data.real, smoothed(2).data.real])
    gradient /= np.repeat(volume, np.diff(pattern.indptr))[:, None]
    return Domains(np.column_stack(np.divmod(keys, nodes)), volume, pattern.indptr, pattern.indices, gradient)


def dyads(vectors: Floats) -> Floats:
    """(n, 6): each vector times itself, as a symmetric tensor."""
    return vectors[:, [0, 1, 2, 0, 1, 0]] * vectors[:, [0, 1, 2, 1, 2, 2]]


def extents(domains: Domains, positions: Floats) -> Floats:
    """(domains, 6): tensors S such that sqrt(n S n) is, on average, a domain's extent along n.

    A plane strains just those domains whose elements it cuts. With their extent across it as the width of the
    crack band, a crack anywhere in any mesh takes, on average, its fracture energy.
    """
    height, turn = (np.arange(_DIRECTIONS) + 0.5) / _DIRECTIONS, np.pi * (3 - 5**0.5) * np.arange(_DIRECTIONS)
    radius = np.sqrt(1 - height**2)
    directions = np.column_stack([radius * np.cos(turn), radius * np.sin(turn), height])
    fit = np.linalg.pinv(dyads(directions) * [1, 1, 1, 2, 2, 2])
    along, sizes = np.einsum("ni,di->nd", positions, directions), np.diff(domains.start)
    tensors = np.zeros((len(sizes), 6))
    for size in np.unique(sizes):
        alike = np.flatnonzero(sizes == size)
        for some in np.array_split(alike, len(alike) // _AT_ONCE + 1):
            nodes = domains.node[domains.start[some] + np.arange(size)[:, None]]
            tensors[some] = np.einsum("nd,kd->nk", np.ptp(along[nodes], axis=0) ** 2, fit)
    return _thickened(tensors)


def _thickened(tensors: Floats) -> Floats:
    """The least eigenvalue is at least 4 det / trace², which spares most tensors the eigenvalues."""
    xx, yy, zz, xy, yz, xz = tensors.T
    determinant = xx * yy * zz + 2 * xy * yz * xz - xx * yz**2 - yy * xz**2 - zz * xy**2
    thin = np.flatnonzero(4 * determinant < _THINNEST * (xx + yy + zz) ** 3)
    values = np.linalg.eigvalsh(tensors[thin][:, AS_MATRIX])
    tensors[thin, :3] += np.maximum(_THINNEST * values[:, 2] - values[:, 0], 0.0)[:, None]
    return tensors
