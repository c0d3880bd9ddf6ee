"""One analysis from its first step to its last, which can be stopped, stored and taken up again."""

import hashlib
import time
from collections.abc import Mapping

import numpy as np

from anchorsim.analysis.assembly import Assembly
from anchorsim.analysis.instruments import Instruments
from anchorsim.analysis.procedure import Ending, Procedure
from anchorsim.analysis.recording import Recording, result_mesh
from anchorsim.analysis.summary import NO_SUMMARY, summarised
from anchorsim.analysis.waypoints import Waypoints
from anchorsim.case import Case, resolved_toml
from anchorsim.fem.compilation.decorators import SOURCE_DIGEST
from anchorsim.fem.solvers.elastic import Collapse, NoEquilibrium
from anchorsim.fem.solvers.relaxation import Relaxation
from anchorsim.fem.solvers.solver import LinearSolver, Overrun, Solver
from anchorsim.results.result import Result

UNFINISHED = Ending(
    "incomplete", "the run had not ended when this was written; `run --resume` goes on with it"
)


def _solver(case: Case, assembly: Assembly) -> Solver:
    if case.solver.method == "implicit":
        from anchorsim.fem.solvers.implicit import Implicit

        return Implicit(assembly.model, case.solver.rate)
    kind = LinearSolver if case.solver.method == "linear" else Relaxation
    return kind(assembly.model, case.solver.rate)


class Run:
    def __init__(self, case: Case, assembly: Assembly) -> None:
        self._case, self._assembly = case, assembly
        self._solver = _solver(case, assembly)
        self._procedure = Procedure(case.load, bool(assembly.specimen.bars))
        self._instruments = Instruments(assembly, case)
        self._recording = Recording(assembly, self._instruments)
        self._mesh = result_mesh(assembly.specimen, assembly.parts, assembly.bars)
        self._waypoints = Waypoints()
        self._parts = self._solver, self._instruments, self._recording, self._waypoints  # have a state
        self._seconds = 0.0
        self._sound = True  # whether the model still stands at the last sample
        self.ending: Ending | None = None

    @property
    def started(self) -> bool:
        return len(self._recording.curve["step"]) > 1

    @property
    def position(self) -> tuple[float, float, float]:
        """The displacement in mm, and the present and the highest load in kN."""
        curve = self._recording.curve
        return curve["displacement_mm"][-1], curve["load_kN"][-1], curve["load_kN"].max()

    def advance(self) -> None:
        """Go on to the next point of the curve, and set `ending` if it is the last.

        The end of a dash goes back instead, and takes the last points off the curve.
        """
        began, procedure, recording = time.perf_counter(), self._procedure, self._recording
        try:
            self._move()
        except Overrun:
            self._go_back()
        except NoEquilibrium as cause:
            self.ending, self._sound = Ending("incomplete", str(cause)), False
            if (collapsed := isinstance(cause, Collapse)) or self._solver.in_equilibrium:
                self.ending = procedure.ending_without_equilibrium(
                    recording.curve["load_kN"], str(cause), collapsed
                )
        else:
            self._sample()
        if self.ending:
            self.ending = procedure.unless_dynamic(
                self.ending, recording.curve, recording.unbalanced_at_peak()
            )
        self._seconds += time.perf_counter() - began

    def _move(self) -> None:
        procedure, curve = self._procedure, self._recording.curve
        if not self.started:
            self._solver.start(procedure.targets[0] if procedure.prescribed else np.inf)
        elif (target := procedure.target(curve["displacement_mm"])) is not None:
            self._solver.advance(target, procedure.speed_up(curve["load_kN"]))

    def _sample(self) -> None:
        pace = self._solver.pace
        self._recording.sample(pace.steps, nearly_linear=pace.dashing)
        curve = self._recording.curve
        if self._solver.linear:
            self.ending = Ending("target-reached", "a linear-elastic analysis has one step")
        elif pace.dashing:
            self._leave_waypoint()
        else:
            self.ending = self._procedure.ending(curve["displacement_mm"], curve["load_kN"], pace.steps)

    def _leave_waypoint(self) -> None:
        """A dash that ends within the elastic reach is taken back whole.

        Many cracks compete there, as in a slab, and those that a quick machine starts would stay.
        """
        travel, rows = self.position[0], len(self._recording.curve["step"])
        if not self._waypoints or travel >= self._solver.pace.reach:
            state = self._solver.state() | self._instruments.state() | {"rows": np.array(rows)}
            self._waypoints.add(travel, state)

    def _go_back(self) -> None:
        state = self._waypoints.way_back()
        self._solver.go_back(state)
        self._instruments.restore(state)
        self._recording.cut_back(int(state["rows"]))

    def result(self, ending: Ending | None = None) -> Result:
        """The result as it stands."""
        curve = {name: column.copy() for name, column in self._recording.curve.items()}
        bare = Result(NO_SUMMARY, curve, self._mesh, self._recording.frames(with_last=self._sound))
        ending = ending or self.ending or UNFINISHED
        return summarised(bare, self._case, self._assembly, self._recording, ending, self._seconds)

    def _fingerprint(self) -> str:
        """Changes with the case, the mesh and the solver: a checkpoint would then mean something else."""
        mesh = self._mesh.points.tobytes() + self._mesh.tetrahedra.tobytes()
        return hashlib.sha256((SOURCE_DIGEST + resolved_toml(self._case)).encode() + mesh).hexdigest()

    def state(self) -> dict[str, np.ndarray]:
        own = {"seconds": np.array(self._seconds), "fingerprint": np.array(self._fingerprint())}
        return own | {name: array for part in self._parts for name, array in part.state().items()}

    def restore(self, state: Mapping[str, np.ndarray]) -> bool:
        """Whether the state was this run's."""
        if str(state.get("fingerprint")) != self._fingerprint():
            return False
        for part in self._parts:
            part.restore(state)
        self._seconds = float(state["seconds"])
        return True
