"""The record of a run: its curve, and a few frames spread along it."""

from collections.abc import Mapping
from dataclasses import fields

import numpy as np

from anchorsim.analysis.assembly import Assembly
from anchorsim.analysis.boundary import boundary_arrays, support_reactions
from anchorsim.analysis.instruments import Instruments
from anchorsim.analysis.parts import Parts
from anchorsim.analysis.reinforcement import BarMesh
from anchorsim.arrays import Floats
from anchorsim.fem.materials.state import CONCRETE
from anchorsim.fem.snapshot import Snapshot
from anchorsim.results.result import Frame, ResultMesh
from anchorsim.results.storage import frame_from
from anchorsim.specimens.specimen import Specimen

MOST_FRAMES = 14
_FRAME_GAP = 0.12  # along the curve, with both axes scaled to 1,
_WIDE_FRAME_GAP = 0.36  # and where it is nearly straight


def result_mesh(specimen: Specimen, parts: Parts, bars: BarMesh) -> ResultMesh:
    return ResultMesh(
        parts.positions,
        parts.tetrahedra.astype(np.int32),
        parts.material != CONCRETE,
        np.array([(mirror.axis, mirror.position) for mirror in specimen.mirrors], float).reshape(-1, 2),
        np.array(specimen.focus, float),
        np.array(specimen.loading.direction, float),
        bars.points,
        bars.segments,
        bars.by_segment("diameter"),
        bars.by_segment("family").astype(str),
        **boundary_arrays(specimen, parts),
    )


class Recording:
    def __init__(self, assembly: Assembly, instruments: Instruments) -> None:
        self._assembly, self._instruments = assembly, instruments
        self._table = np.zeros((256, len(instruments.headings)))  # the first row is the unloaded specimen
        self._count = 1
        self._frames: dict[int, Frame] = {}  # by row
        self._elastic_energy: dict[int, float] = {}
        # A frame is dear, so that of the highest load waits as a snapshot until it is asked for.
        self._highest: tuple[int, Snapshot] | None = None
        self._carried = 0.0  # the highest load, less what inertia and damping made of it at the time

    @property
    def curve(self) -> dict[str, Floats]:
        return dict(zip(self._instruments.headings, self._table[: self._count].T, strict=True))

    def sample(self, step: int, nearly_linear: bool = False) -> None:
        if self._count == len(self._table):
            self._table = np.concatenate([self._table, np.zeros_like(self._table)])
        row = self._count
        self._table[row] = self._instruments.read(step)
        self._count += 1
        if self.curve["load_kN"][1:].argmax() == row - 1:
            self._note_the_highest(row)
        distance, gap = self._distance(), _WIDE_FRAME_GAP if nearly_linear else _FRAME_GAP
        if not self._frames or distance[row] - distance[max(self._frames)] > gap:
            self._frames[row] = self._frame(row, self._assembly.model.snapshot())
            if len(self._frames) > MOST_FRAMES:
                rows = list(self._frames)
                del self._frames[rows[1 + int((distance[rows[2:]] - distance[rows[:-2]]).argmin())]]

    def _note_the_highest(self, row: int) -> None:
        self._highest = row, self._assembly.model.snapshot()
        balanced = 1 - self._assembly.model.unbalanced_share()
        self._carried = max(self._carried, balanced * self.curve["load_kN"][row])

    def cut_back(self, rows: int) -> None:
        """Keep the first rows of a curve that has only risen. The model stands at the last of them."""
        self._count, self._carried = rows, 0.0
        self._frames = {row: frame for row, frame in self._frames.items() if row < rows}
        self._note_the_highest(rows - 1)

    def _distance(self) -> Floats:
        points = self._table[: self._count, 1:3]
        steps = np.linalg.norm(
            np.diff(points, axis=0) / np.maximum(np.abs(points).max(axis=0), 1e-30), axis=1
        )
        return np.concatenate([[0.0], np.cumsum(steps)])

    def frames(self, with_last: bool = True) -> list[Frame]:
        """Those kept along the curve, that of the highest load, and the present one."""
        frames, last = dict(self._frames), self._count - 1
        if self._highest is not None:
            frames[self._highest[0]] = self._frame(*self._highest)
        if with_last and last and last not in frames:
            frames[last] = self._frame(last, self._assembly.model.snapshot())
        return [frames[row] for row in sorted(frames)]

    def elastic_energy(self, step: int) -> float:
        """At a step that has a frame."""
        return self._elastic_energy[step]

    def unbalanced_at_peak(self) -> float:
        """The share of the highest load that the specimen never carried in balance."""
        highest = self.curve["load_kN"].max()
        return float(1 - self._carried / highest) if highest > 0 else 0.0

    def _frame(self, row: int, snapshot: Snapshot) -> Frame:
        bars, solid = self._assembly.bars, len(self._assembly.parts.positions)
        step, travel, load = self._table[row, :3]
        stress, count = snapshot.stress(), len(bars.segments)
        self._elastic_energy[int(step)] = self._instruments.elastic_energy(snapshot)
        stretching = snapshot.links[:count]
        length = np.linalg.norm(np.diff(bars.points[bars.segments], axis=1)[:, 0], axis=1)
        arrays = (
            snapshot.displacement[:solid],
            stress,
            *snapshot.widest_cracks(),
            snapshot.plastic_strain(),
            snapshot.displacement[solid:],
            np.einsum("ij,ij->i", snapshot.link_forces[:count], stretching["axis"])
            / bars.by_segment("share"),
            stretching["worn"] / length,
            support_reactions(self._assembly, snapshot.residual, snapshot.link_forces),
        )
        return Frame(
            int(step), 1000 * float(load), float(travel), *(array.astype(np.float32) for array in arrays)
        )

    def state(self) -> dict[str, np.ndarray]:
        """For a checkpoint, which stands alone: the result folder may be newer than it."""
        assert self._highest is not None
        row, snapshot = self._highest
        highest = {
            f"highest_{field.name}": np.asarray(getattr(snapshot, field.name))
            for field in fields(snapshot)[1:]
        }
        kept = {
            f"frame_{row}_{field.name}": np.asarray(getattr(frame, field.name))
            for row, frame in self._frames.items()
            for field in fields(frame)
        }
        return (
            highest
            | kept
            | {
                "table": self._table[: self._count].copy(),
                "carried": np.array(self._carried),
                "highest_row": np.array(row),
                "frame_rows": np.array(list(self._frames)),
            }
        )

    def restore(self, state: Mapping[str, np.ndarray]) -> None:
        self._table, self._count = state["table"].copy(), len(state["table"])
        self._carried = float(state["carried"])
        highest = (state[f"highest_{field.name}"] for field in fields(Snapshot)[1:])
        self._highest = int(state["highest_row"]), Snapshot(self._assembly.model.solids, *highest)  # type: ignore[arg-type]
        self._frames = {
            int(row): frame_from({field.name: state[f"frame_{row}_{field.name}"] for field in fields(Frame)})
            for row in state["frame_rows"]
        }
