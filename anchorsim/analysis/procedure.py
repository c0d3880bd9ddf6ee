"""The test procedure: where the machine goes next, and when the test is over."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from anchorsim.arrays import Floats
from anchorsim.case.loading import Load
from anchorsim.results.events import through_peak

Status = Literal["peak-passed", "target-reached", "incomplete"]

FALLEN = 0.8  # share of the peak load; EN 1994-1-1 Annex B, too, ends a test 20 % below it
CLEAR_FALL = 0.9  # at the user's target, a fall to this share counts as a peak
SHATTERED = 0.15  # after a sudden fall to this share, plain concrete only swings
BROKEN = 0.005
FURTHER = 1.3  # multiple of the displacement at the peak that is waited for, so that the cracks show
BARS_TAKE_OVER = 1.5  # mm more, because bars reach their bond strength only at 1 mm of slip
PLATEAU_RISE = 1.01
MOST_TRAVEL = 25.0  # mm, unless the case says otherwise
MOST_STEPS = 2_000_000
SPEED_UP = 4.5
MOST_DYNAMIC_WORK = 1 / 3  # share of the work up to a peak
MOST_UNBALANCED = 0.15  # share of the peak load


@dataclass(frozen=True)
class Ending:
    status: Status
    reason: str
    has_peak: bool = False


class Procedure:
    """Decides from the curve alone, so that a resumed run decides alike."""

    def __init__(self, load: Load, reinforced: bool) -> None:
        self.prescribed = load.history is not None or load.max_displacement is not None
        self.targets = load.history or (load.max_displacement or MOST_TRAVEL,)
        self.reinforced = reinforced

    def target(self, travel: Floats) -> float | None:
        """The first displacement of the history that has not been reached yet."""
        start, previous = 0, 0.0
        for target in self.targets:
            reached = np.flatnonzero((travel[start:] - target) * math.copysign(1, target - previous) >= 0)
            if not len(reached):
                return target
            start, previous = start + int(reached[0]), target
        return None

    def speed_up(self, load: Floats) -> float:
        """The way down from the peak may be quick, unless the user asked for it."""
        is_over = load[-1] < CLEAR_FALL * load.max() and not self.prescribed
        return SPEED_UP if is_over else 1.0

    def ending(self, travel: Floats, load: Floats, steps: int) -> Ending | None:
        at_target = self.target(travel) is None
        envelope = through_peak(travel, load)
        travel, load = travel[envelope], load[envelope]
        peak = int(load.argmax())
        left = load[-1] / load[peak]
        fall = f"the load fell to {max(left, 0):.0%} of its peak"
        if at_target:
            reached = f"the displacement reached {self.targets[-1]:g} mm"
            if left < CLEAR_FALL:
                return Ending("peak-passed", f"{reached}, and {fall}", True)
            if _level_since(travel, load, 2 / 3):
                return Ending("target-reached", f"{reached} on a plateau", True)
            return Ending("target-reached", f"{reached} before a clear peak")
        if not self.prescribed:
            wait = max(FURTHER * travel[peak], (travel[peak] + BARS_TAKE_OVER) * self.reinforced)
            shattered = left < SHATTERED and not self.reinforced
            if shattered or (left < FALLEN and travel[-1] > wait):
                return Ending("peak-passed", fall, True)
            settled = travel[-1] > 2 * BARS_TAKE_OVER or (left < CLEAR_FALL and not self.reinforced)
            if settled and _level_since(travel, load, 1 / 2):
                return Ending("peak-passed", "the load rose no further while the displacement doubled", True)
        elif len(self.targets) == 1 and np.abs(load[-20:]).max() < BROKEN * load[peak]:
            return Ending("peak-passed", "the specimen broke apart", True)
        if steps > MOST_STEPS:
            return Ending("incomplete", f"the limit of {MOST_STEPS:,} steps was reached")
        return None

    def ending_without_equilibrium(self, load: Floats, cause: str, collapsed: bool = False) -> Ending:
        """For a run that was sound at every point so far: a snap-back or a collapse may follow a peak."""
        left = max(load[-1] / load.max(), 0.0) if load.max() > 0 else 1.0
        if collapsed:  # no bar takes over after that; but in a history, a fall may be unloading
            is_over = left < FALLEN and len(self.targets) == 1
        else:
            is_over = left < CLEAR_FALL and not (self.prescribed or self.reinforced)
        if is_over:
            return Ending("peak-passed", f"the load fell to {left:.0%} of its peak, and then {cause}", True)
        return Ending("incomplete", cause)

    def unless_dynamic(self, ending: Ending, curve: Mapping[str, Floats], unbalanced: float = 0.0) -> Ending:
        """A highest load that inertia and damping have made is no peak. `unbalanced` is their share of it."""
        row = int(curve["load_kN"].argmax())
        dynamic, work = curve["kinetic_J"][row] + curve["damping_J"][row], curve["external_J"][row]
        if ending.has_peak and dynamic > MOST_DYNAMIC_WORK * work:
            reason = f"inertia and damping took {dynamic / work:.0%} of the work; lower solver.rate"
        elif ending.has_peak and unbalanced > MOST_UNBALANCED:
            reason = f"inertia and damping made {unbalanced:.0%} of the highest load; lower solver.rate"
        else:
            return ending
        return Ending("target-reached" if self.prescribed else "incomplete", reason)


def _level_since(travel: Floats, load: Floats, share: float) -> bool:
    return bool(load.max() <= PLATEAU_RISE * load[travel <= share * travel[-1]].max())
