"""What all solvers have in common, and the linear-elastic one."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass

import numpy as np

from anchorsim.fem.model import DiscreteModel
from anchorsim.fem.solvers.elastic import Response, apply_constant_forces, elastic_response


@dataclass
class Pace:
    """What a solver remembers between its advances."""

    steps: int = 0
    speed: float = 0.0  # of the machine, per step
    frequency: float = 0.0  # the lowest of the model, per step
    stiffness: float = 0.0  # of the elastic specimen
    rate_factor: float = 1.0  # below 1 where stress is nearly uniform
    reach: float = 0.0  # the largest travel so far, or that at which the elastic range ends
    highest_load: float = 0.0
    furthest: float = 0.0  # the largest travel so far
    dashing: bool = False  # through the nearly linear range


class Overrun(Exception):
    """A dash has left the nearly linear range. The solver must go back to an earlier state, and slow down."""


class Solver:
    """Moves a model towards a travel of its loaded nodes. `rate` scales the pace that it chooses."""

    linear = False
    in_equilibrium = False  # whether every point of its curve is a static solution
    elastic_tolerance = 2e-2

    def __init__(self, model: DiscreteModel, rate: float = 1.0) -> None:
        self.model, self.rate = model, rate
        self.pace = Pace()

    def start(self, target: float) -> None:
        """Apply the constant forces, then skip most of the elastic range by scaling one elastic solution."""
        model = self.model
        self.pace.steps = apply_constant_forces(model, self.linear)
        response = elastic_response(model, self.elastic_tolerance)
        self.pace.steps += response.steps
        self.pace.reach = min(response.general_limit * response.travel, target)
        self.pace.highest_load = self.pace.reach * response.load / response.travel
        self._set_out(response, target)

    def _set_out(self, response: Response, target: float) -> None:
        self._jump(response, min(0.7 * response.first_limit, 0.3 * target))

    def _jump(self, response: Response, drive: float) -> None:
        self.model.arrays.displacement[:] += drive * response.displacement
        self.model.arrays.moment[:] += drive * response.moment
        self.model.arrays.damped[:] = 0.0
        self.model.drive += drive
        self.model.run(0, linear=self.linear)

    def advance(self, target: float, speed_up: float = 1.0) -> None:
        """Go a little way. `speed_up` above 1 says that the peak is behind and accuracy matters less."""
        raise NotImplementedError

    def go_back(self, state: Mapping[str, np.ndarray]) -> None:
        """End a dash at an earlier state. The steps that are taken back still count."""
        steps = self.pace.steps
        self.restore(state)
        self.pace.steps, self.pace.dashing = steps, False

    def state(self) -> dict[str, np.ndarray]:
        return self.model.state() | {name: np.array(value) for name, value in asdict(self.pace).items()}

    def restore(self, state: Mapping[str, np.ndarray]) -> None:
        self.model.restore(state)
        self.pace = Pace(**{name: state[name].item() for name in asdict(self.pace)})


class LinearSolver(Solver):
    """All materials stay elastic; contact still opens. Without a target it stops at first cracking."""

    linear = True
    elastic_tolerance = 1e-6

    def _set_out(self, response: Response, target: float) -> None:
        self.model.keep_links_elastic()
        self._jump(response, response.first_limit if math.isinf(target) else target / response.travel)
