"""What is read off the model as it runs: the load, the gauges, and where the work goes."""

from collections.abc import Mapping

import numpy as np
import scipy.sparse as sparse

from anchorsim.analysis.assembly import Assembly
from anchorsim.arrays import Floats, Vector
from anchorsim.case import Case
from anchorsim.errors import InputError
from anchorsim.fem.links import BAR, DRIVE, RING
from anchorsim.fem.materials.state import CONCRETE
from anchorsim.fem.snapshot import Snapshot
from anchorsim.specimens.specimen import Probe

ENERGIES = (
    "external_J",
    "cracking_J",
    "crushing_J",
    "yielding_J",
    "bars_J",
    "bond_J",
    "interfaces_J",
    "supports_J",
    "damping_J",
    "kinetic_J",
)
_BARS, _BOND, _INTERFACES, _SUPPORTS, _MACHINE = range(5)


class Instruments:
    def __init__(self, assembly: Assembly, case: Case) -> None:
        self._assembly, self._model = assembly, assembly.model
        rows = {
            f"{gauge.name}_mm": self._gauge_row(gauge.probe, gauge.direction, gauge.reference)
            for gauge in assembly.specimen.gauges
        }
        for index, gauge in enumerate(case.gauges):
            if gauge.type == "bar-strain":
                rows[f"{gauge.name}_permille"] = self._bar_strain_row(gauge.at, index)
        self._gauges = sparse.vstack(
            [sparse.csr_array((0, self._model.rest.size)), *rows.values()], format="csr"
        )
        self.headings = ("step", "displacement_mm", "load_kN", *rows, "widest_crack_mm", *ENERGIES)
        self._sinks = self._link_sinks()
        self._is_concrete = self._model.arrays.points["material"] == CONCRETE
        links = len(self._sinks)
        self._memory: dict[str, np.ndarray] = {
            "moved": np.zeros(self._model.rest.shape),
            "link_force": np.zeros((links, 3)),
            "link_work": np.zeros(5),
        }

    def _probe_row(self, probe: Probe, direction: Vector) -> sparse.csr_array:
        """A point beyond a symmetry plane is read at its mirror image."""
        at, along = np.array(probe.at, float), np.array(direction, float)
        for mirror in self._assembly.specimen.mirrors:
            if at[mirror.axis] < mirror.position:
                at[mirror.axis], along[mirror.axis] = (
                    2 * mirror.position - at[mirror.axis],
                    -along[mirror.axis],
                )
        nodes, weights, _ = self._assembly.parts.locate(at[None], probe.material == "concrete")
        return self._row(nodes[0], weights[0], along)

    def _gauge_row(self, probe: Probe, direction: Vector, reference: Probe | None) -> sparse.csr_array:
        row = self._probe_row(probe, direction)
        return row - self._probe_row(reference, direction) if reference else row

    def _bar_strain_row(self, at: Vector, index: int) -> sparse.csr_array:
        bars, point = self._assembly.bars, np.array(at, float)
        if not len(bars.segments):
            raise InputError(f"gauges.{index}.type: the specimen has no bars; add some, or remove the gauge")
        for mirror in self._assembly.specimen.mirrors:
            point[mirror.axis] = mirror.position + abs(point[mirror.axis] - mirror.position)
        ends = bars.segments[np.linalg.norm(bars.points[bars.segments].mean(axis=1) - point, axis=1).argmin()]
        chord = bars.points[ends[1]] - bars.points[ends[0]]
        nodes = len(self._assembly.parts.positions) + ends
        return self._row(nodes, np.array([-1000.0, 1000.0]), chord / (chord @ chord))

    def _row(self, nodes: np.ndarray, weights: Floats, direction: Floats) -> sparse.csr_array:
        columns = (3 * nodes[:, None] + np.arange(3)).ravel()
        values = np.outer(weights, direction).ravel()
        return sparse.csr_array((values, columns, [0, len(columns)]), shape=(1, self._model.rest.size))

    def _link_sinks(self) -> np.ndarray:
        """A link's place in the energy balance follows from the nodes that it joins."""
        weights, laws = self._model.weights, self._model.arrays.links["law"]
        on_bars = abs(weights) @ (np.arange(weights.shape[1]) >= len(self._assembly.parts.positions))
        sinks = np.full(len(laws), _SUPPORTS)
        sinks[(on_bars > 0) | (laws == RING)] = _BOND
        sinks[(laws == BAR) | np.isclose(on_bars, abs(weights).sum(axis=1))] = _BARS
        sinks[laws == DRIVE] = _MACHINE
        if self._model.contact:
            sinks[self._model.contact.place] = _INTERFACES
        return sinks

    def read(self, step: int) -> list[float]:
        """One row of the curve, for the whole specimen."""
        model, arrays, memory = self._model, self._model.arrays, self._memory
        moved = arrays.displacement - model.rest
        motion = model.weights @ (moved - memory["moved"])  # not a difference of readings, as pairs change
        work = np.einsum("ij,ij->i", arrays.link_forces + memory["link_force"], motion) / 2
        memory["link_work"] = memory["link_work"] + np.bincount(self._sinks, work, 5)
        memory["moved"], memory["link_force"] = moved, arrays.link_forces.copy()

        points, links, is_concrete = arrays.points, memory["link_work"], self._is_concrete
        inelastic, plastic = (
            np.einsum("ij,ij->i", points[name], points["volume"]).astype(float)
            for name in ("inelastic_work", "plastic_work")
        )
        crushing = plastic[is_concrete].sum()
        energies = (
            np.einsum("ij,ij->", arrays.applied, moved + model.rest / 2) - links[_MACHINE],
            inelastic[is_concrete].sum() - crushing,
            crushing,
            plastic.sum() - crushing,
            *links[:_MACHINE],
            arrays.damped.sum(),
            model.kinetic_energy,
        )
        widest = float(points["crack_width"].max())
        whole = self._assembly.copies / 1000
        gauges = self._gauges @ moved.ravel()
        return [
            step,
            model.travel,
            model.load * whole,
            *gauges,
            widest,
            *(whole * value for value in energies),
        ]

    def elastic_energy(self, snapshot: Snapshot) -> float:
        """In the solids of the whole specimen, in J."""
        points, stress = self._model.arrays.points, snapshot.point_stress
        lame, shear = self._model.solids.elastic_constants(points["material"][:, None])
        squares = (stress[:, :3] ** 2).sum(axis=1) + 2 * (stress[:, 3:] ** 2).sum(axis=1)
        density = (squares - lame / (3 * lame + 2 * shear) * stress[:, :3].sum(axis=1) ** 2) / (4 * shear)
        return float((density * points["volume"]).sum()) * self._assembly.copies / 1000

    def state(self) -> dict[str, np.ndarray]:
        return dict(self._memory)

    def restore(self, state: Mapping[str, np.ndarray]) -> None:
        self._memory = {name: state[name] for name in self._memory}
