"""A positive definite stand-in for a model's tangent stiffness, assembled on scikit-fem's basis.

It is that of plain linear tetrahedra: far sparser than that of the smoothed element, and never softer.
It only steers the iterations of the implicit solver; equilibrium is judged by the model's forces.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import splu

from anchorsim.arrays import Floats
from anchorsim.fem.element.domains import linear_basis
from anchorsim.fem.links import CONTACT
from anchorsim.fem.links.surface import across
from anchorsim.fem.masses import link_stiffness
from anchorsim.fem.model import DiscreteModel
from anchorsim.fem.solvers.elastic import NoEquilibrium

_PROBE_STRAIN = 2e-5  # above the noise of the materials' own iterations, well below the strain at cracking
_LEAST_MODULUS = 0.01  # share of the shear modulus
_LEAST_LINK = 0.02  # share of a link's stiffness


def _unit_strains() -> Floats:
    """An orthonormal basis of the symmetric tensors."""
    strains = np.zeros((6, 3, 3))
    for index, (i, j) in enumerate([(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2)]):
        strains[index, i, j] = strains[index, j, i] = 1.0 if i == j else np.sqrt(0.5)
    return strains


_UNIT_STRAINS = _unit_strains()


class Moduli(NamedTuple):
    solid: Floats  # (solid nodes, 6, 6), on the unit strains
    link: Floats  # (links, 3, 3)


def measure_moduli(model: DiscreteModel, evaluate: Callable[[Floats], None], displacement: Floats) -> Moduli:
    """Differences of the stress under six uniform strains, so that no law needs a derivative of its own.

    `evaluate` works out the model's forces at a displacement, each time from the same history.
    """
    positions = model.solids.positions

    def stress(strain: Floats) -> Floats:
        probe = displacement.copy()
        probe[: len(positions)] += positions @ strain
        evaluate(probe)
        return model.solids.at_nodes(model.arrays.points["stress"]) * _UNIT_STRAINS.sum(axis=(1, 2))

    strained = np.stack([stress(_PROBE_STRAIN * strain) for strain in _UNIT_STRAINS], axis=2)
    slopes = (strained - stress(np.zeros((3, 3)))[:, :, None]) / _PROBE_STRAIN
    values, axes = np.linalg.eigh((slopes + slopes.swapaxes(1, 2)) / 2)
    lame, shear = (constant[:, None] for constant in model.solids.elastic_constants())
    values = np.clip(values, _LEAST_MODULUS * shear, 3 * lame + 2 * shear)
    return Moduli((axes * values[:, None]) @ axes.swapaxes(1, 2), _link_moduli(model, displacement))


def _link_moduli(model: DiscreteModel, displacement: Floats) -> Floats:
    """Secants, which are soft where a link has opened or slid."""
    links, forces, moved = model.arrays.links, model.arrays.link_forces, model.weights @ displacement
    axis = links["axis"]
    is_open = (links["law"] == CONTACT) & (np.einsum("ij,ij->i", moved, axis) > links["slip"])
    elastic = np.linalg.norm(across(forces, axis), axis=1)
    slid = links["cross_stiffness"] * np.linalg.norm(links["cross_slip"], axis=1)
    stuck = np.maximum(1 - slid / np.maximum(elastic + slid, 1e-300), _LEAST_LINK)
    return link_stiffness(links, np.where(is_open, _LEAST_LINK, 1.0), stuck)


class Tangent:
    """Vectors hold the displacements that are not held, in the order of the nodes."""

    def __init__(self, model: DiscreteModel) -> None:
        basis = linear_basis(model.solids.positions, model.solids.tetrahedra)
        self._corners, self._volume = basis.element_dofs, basis.dx[:, 0]
        slopes = np.array([function[0].grad[:, :, 0] for function in basis.basis])
        blocks = np.einsum("sij,ajm->masi", _UNIT_STRAINS, slopes).reshape(-1, 6, 3)
        elements, free = len(self._volume), np.flatnonzero(~model.held)
        strains = sparse.bsr_array(
            (blocks, self._corners.T.ravel(), 4 * np.arange(elements + 1)),
            shape=(6 * elements, model.held.size),
        )
        self._strains = strains.tocsr()[:, free]
        self._strains.eliminate_zeros()
        self._model, self._free = model, free

    def matrix(self, moduli: Moduli) -> sparse.csc_array:
        by_element = moduli.solid[self._corners].mean(axis=0) * self._volume[:, None, None]
        motions = sparse.kron(self._model.weights, sparse.eye_array(3), format="csr")[:, self._free]
        return sparse.csc_array(_weighted(self._strains, by_element) + _weighted(motions, moduli.link))

    def factorised(self, moduli: Moduli) -> Callable[[Floats], Floats]:
        """A function from forces to displacements."""
        matrix = self.matrix(moduli)
        matrix += 1e-9 * sparse.diags_array(matrix.diagonal() + 1.0)  # a part may be free to drift or to spin
        try:
            factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
        except (MemoryError, RuntimeError):
            raise NoEquilibrium(
                'the stiffness could not be factorised; use a coarser mesh or solver.method = "relaxation"'
            ) from None
        return factors.solve


def _weighted(operator: sparse.csr_array, blocks: Floats) -> sparse.csr_array:
    count = len(blocks)
    return operator.T @ (
        sparse.bsr_array((blocks, np.arange(count), np.arange(count + 1))).tocsr() @ operator
    )
