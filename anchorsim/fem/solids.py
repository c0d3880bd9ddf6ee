"""The meshed bodies of a model, and the way between their nodes and their material points."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse as sparse

from anchorsim.arrays import Flags, Floats, Integers, sums_by
from anchorsim.fem.compilation.lanes import aligned_zeros
from anchorsim.fem.element.domains import Domains, dyads, extents, smoothing_domains
from anchorsim.fem.element.packing import batches_of, filled
from anchorsim.fem.materials.concrete import Concrete, Law
from anchorsim.fem.materials.state import CONCRETE, LOADED_FIELDS, POINTS, by_point
from anchorsim.fem.materials.steel import Steel
from anchorsim.fem.tensors import AS_MATRIX


@dataclass(frozen=True)
class Solids:
    """Each node belongs to one material."""

    positions: Floats
    tetrahedra: Integers
    material: Integers  # by node
    mirrored: Flags  # (nodes, 3): lies on a symmetry plane normal to x, y, z
    concrete: Concrete
    law: Law
    steel: Steel

    @cached_property
    def domains(self) -> Domains:
        return smoothing_domains(self.positions, self.tetrahedra)

    @cached_property
    def batches(self) -> Integers:
        return batches_of(self.domains, self.positions, self.material[self.domains.edges[:, 0]])

    @cached_property
    def nodal_volume(self) -> Floats:
        edges = self.domains.edges
        return sums_by(edges.ravel(), np.repeat(self.domains.volume / 2, 2), len(self.positions))

    @cached_property
    def _shares(self) -> sparse.csr_array:
        """(nodes, lanes): the share of each material point in the volume of each node."""
        lane_of = np.argsort(self.batches.ravel(), kind="stable")[(self.batches < 0).sum() :]
        volumes = sparse.csr_array(sparse.diags_array(1 / self.nodal_volume) @ self.domains.nodal_volumes())
        shape = len(self.positions), self.batches.size
        return sparse.csr_array((volumes.data, lane_of[volumes.indices], volumes.indptr), shape=shape)

    def at_nodes(self, field: Floats) -> Floats:
        """The mean of a field of the points over the edges that meet at each node."""
        return self._shares @ by_point(field)

    def largest_at_nodes(self, field: Floats) -> Integers:
        """For each node, the lane of its edge at which a field is largest."""
        lanes, start = self._shares.indices, self._shares.indptr
        values = field.ravel()[lanes]
        is_largest = ~(values < np.repeat(np.maximum.reduceat(values, start[:-1]), np.diff(start)))
        return np.maximum.reduceat(lanes * is_largest, start[:-1])

    def elastic_constants(self, material: Integers | None = None) -> tuple[Floats, Floats]:
        """Lamé's constant and the shear modulus, by node or for the given materials."""
        is_concrete = (self.material if material is None else material) == CONCRETE
        return (
            np.where(is_concrete, self.concrete.lame, self.steel.lame),
            np.where(is_concrete, self.concrete.shear, self.steel.shear),
        )

    def fit_bands(self, points: np.ndarray) -> None:
        """Make the band of each newly cracked domain exactly its extent across that crack."""
        batch, lane = np.nonzero(points["crack_width"] * (1 - points["extent_is_exact"]) > 0)
        if not len(batch):
            return
        normal = points["crack_normal"][batch, :, lane].astype(float)
        exact = self.domains.extents_along(
            filled(self.batches[batch])[np.arange(len(lane)), lane], normal, self.positions
        )
        tensor = points["extent"][batch, :, lane].astype(float)
        image = np.einsum("nij,nj->ni", tensor[:, AS_MATRIX], normal)
        fitted = np.einsum("ni,ni->n", image, normal)
        # A stretch along the normal's image, which keeps the tensor positive definite.
        points["extent"][batch, :, lane] = tensor + ((exact**2 - fitted) / fitted**2)[:, None] * dyads(image)
        points["extent_is_exact"][batch, lane] = 1.0

    def virgin_state(self) -> tuple[np.ndarray, np.ndarray]:
        """The records of all batches, and the histories of those of concrete."""
        domains, chosen = self.domains, filled(self.batches)
        points = aligned_zeros(len(chosen), POINTS)
        points["material"] = self.material[domains.edges[chosen[:, 0], 0]]
        points["volume"] = domains.volume[chosen] * (self.batches >= 0)
        points["extent"] = extents(domains, self.positions)[chosen].swapaxes(1, 2)
        points["mirrored"] = domains.reduced(np.logical_or, self.mirrored)[chosen].swapaxes(1, 2)
        history = aligned_zeros(int((points["material"] == CONCRETE).sum()), self.law.history)
        history[:] = self._virgin_history
        return points, history

    def with_a_past(self, points: np.ndarray, history: np.ndarray) -> Integers:
        """The batches that differ from virgin ones. A law may keep a history before it turns inelastic."""
        differs = np.zeros(len(points), bool)
        for name in LOADED_FIELDS:
            differs |= points[name].any(axis=tuple(range(1, points[name].ndim)))
        virgin = self._virgin_history.view(np.uint64)
        differs[: len(history)] |= (history.view(np.uint64).reshape(len(history), len(virgin)) != virgin).any(
            axis=1
        )
        return np.flatnonzero(differs)

    def forget(self, points: np.ndarray, history: np.ndarray, batches: Integers) -> None:
        """Make some batches as they were before any load, but for their stress and their fitted extents."""
        for name in LOADED_FIELDS:
            points[name][batches] = 0
        history[batches[batches < len(history)]] = self._virgin_history

    @cached_property
    def _virgin_history(self) -> np.ndarray:
        history = np.zeros(1, self.law.history)
        for name, value in self.law.virgin.items():
            history[name] = np.asarray(value)[..., None]
        return history
