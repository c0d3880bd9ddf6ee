"""Dynamic relaxation that chooses its own damping and loading rate.

The masses are fictitious and a step has unit length. The lowest frequency w comes from a Rayleigh quotient.
Motion in proportion to the displacement is what a linear specimen does under a growing load, so it is neither
damped nor made to accelerate. Only the rest of the motion costs drag and inertia, and the speed keeps that
cost small: the machine dashes while the specimen is nearly linear, runs slowly where a peak may be brittle,
and faster again once the specimen is ductile.
"""

import math
from collections.abc import Mapping

import numpy as np

from anchorsim.fem.solvers.elastic import Collapse, NoEquilibrium, Response
from anchorsim.fem.solvers.solver import Overrun, Solver

DAMPING_RATIO = 0.2
SPEED = 0.03  # of the machine, over w times its travel, at rate 1
DASH = 9.0  # times that speed, while the specimen is nearly linear
_CONCENTRATED = 4.0  # stress concentration, below which the machine runs slower throughout
_NEARLY_LINEAR = 1.15  # elastic over secant stiffness, up to which all motion is nearly proportional
_DUCTILE = 4.0  # the same, beyond which a specimen has shown itself ductile; lag then costs it little load,
_DUCTILE_SPEED_UP = 3.75  # and the machine runs faster again, by up to this factor
_MOST_DEPARTURE = 0.15  # from proportional motion in a dash; it shows a running crack before the load does
_SLOWING = 0.8, 3.0  # bounds on the mass that moves now, over that which has moved on the whole
_UNDER_FULL_DRAG = 0.75  # share of the speed in unloading and reloading, where all motion is damped
_LEAST_REFERENCE = 0.05  # share of the highest load that sets the pace once little load is left
_TRAVEL_PER_ADVANCE = 0.025  # share of the travel so far,
_TRAVEL_PER_DASH = 0.1  # and that in a dash
_RUNAWAY = 20.0


class Relaxation(Solver):
    def _set_out(self, response: Response, target: float) -> None:
        super()._set_out(response, target)
        self.pace.stiffness = response.load / response.travel
        # Where stress is nearly uniform, nothing warns of the peak, and a crack needs time to find its place.
        concentration = response.general_limit / response.first_limit
        self.pace.rate_factor = min(concentration / _CONCENTRATED, 1.0)
        self.pace.frequency = math.sqrt(response.load * response.travel / response.inertia)
        self.pace.dashing = self._dash_factor > 1

    def advance(self, target: float, speed_up: float = 1.0) -> None:
        if self.pace.dashing:
            self._dash(target)
        else:
            self._walk(target, speed_up)

    def go_back(self, state: Mapping[str, np.ndarray]) -> None:
        super().go_back(state)
        self.model.slow_down(1 / self._dash_factor)
        self.pace.speed /= self._dash_factor

    @property
    def _dash_factor(self) -> float:
        """A rate above 1 leaves the dash as it is, which would otherwise overrun the peak too far."""
        return DASH / max(self.rate, 1.0)

    def _speed(self, factor: float) -> float:
        return self.rate * self.pace.rate_factor * SPEED * factor * self.pace.frequency * self.pace.reach

    def _dash(self, target: float) -> None:
        """All motion is nearly proportional, so the speed can change at once."""
        model, pace = self.model, self.pace
        self._measure(1.0)
        speed = self._speed(self._dash_factor)
        steps = max(int(_TRAVEL_PER_DASH * pace.reach / speed), 1)
        model.accelerate((speed - pace.speed) / model.travel)
        pace.speed = speed
        self._run(steps, speed / model.travel)
        model.run(0)  # a step moves on after it has found the load, and at this speed that would show
        is_stiff = pace.stiffness * model.travel < _NEARLY_LINEAR * model.load
        is_proportional = model.departure_from(speed / model.travel) < _MOST_DEPARTURE
        if not (is_stiff and is_proportional and model.travel < target):
            raise Overrun
        pace.highest_load = max(pace.highest_load, model.load)

    def _run(self, steps: int, growth: float) -> None:
        self.model.run(steps, self.pace.speed, 2 * DAMPING_RATIO * self.pace.frequency, growth)
        self.model.catch_up()
        self.pace.steps += steps

    def _walk(self, target: float, speed_up: float) -> None:
        model, pace = self.model, self.pace
        travel, remaining = model.travel, target - model.travel
        onwards = abs(travel) >= pace.furthest and travel * remaining > 0
        factor = self._measure(speed_up) if onwards else _UNDER_FULL_DRAG
        nominal = self._speed(factor)
        steps = int(min(max(_TRAVEL_PER_ADVANCE * min(self.rate, 1.0) * pace.reach / nominal, 4), 50))
        steps = min(steps, max(int(0.4 / pace.frequency), 4))
        # Brake in time to stop at the target, and change speed too gently to set the model swinging.
        wanted = min(nominal, 0.1 * nominal + 0.07 * pace.frequency * abs(remaining))
        change = (math.copysign(wanted, remaining) - pace.speed) * min(0.3 * steps * pace.frequency, 1.0)
        pace.speed += change
        if onwards and self._softening() <= _NEARLY_LINEAR:
            model.accelerate(change / travel)
        self._run(steps, pace.speed / travel if onwards else 0.0)
        # No specimen can move with more energy than the machine has put in. A NaN fails this test too.
        if not 2 * model.kinetic_energy < _RUNAWAY * pace.highest_load * pace.reach:
            if model.kinetic_energy < model.work_of_constant_forces:
                raise Collapse("the specimen gave way under its prestress or pressure")
            raise NoEquilibrium("the steps became unstable")
        pace.highest_load = max(pace.highest_load, abs(model.load))

    def _measure(self, least_speed_up: float) -> float:
        """Bring the frequency up to date. Gives the factor on the speed that the specimen allows."""
        model, pace = self.model, self.pace
        load, travel = abs(model.load), abs(model.travel)
        speed_up = max(min(self._softening() / _DUCTILE, _DUCTILE_SPEED_UP), least_speed_up)
        pace.furthest, pace.reach = travel, max(pace.reach, travel)
        mass = model.inertia / travel**2
        frequency = math.sqrt(max(load, _LEAST_REFERENCE * pace.highest_load) / (mass * travel))
        # Early on, some of the load is drag. Taken for stiffness, it would raise the damping and so itself.
        pace.frequency = frequency if travel >= pace.reach else min(frequency, pace.frequency)
        moving = 2 * model.kinetic_energy / max(mass * pace.speed**2, 1e-300) if pace.speed else 1.0
        return speed_up / min(max(moving, _SLOWING[0]), _SLOWING[1])

    def _softening(self) -> float:
        """The elastic stiffness over the secant one."""
        return self.pace.stiffness * self.pace.furthest / self.pace.highest_load
