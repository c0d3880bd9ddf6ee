"""The elastic response of a model, from which every solver sets out."""

import math
from typing import NamedTuple

import numpy as np

from anchorsim.arrays import Floats
from anchorsim.fem.links import BOND, BOND_ELASTIC_SHARE, CONTACT, SPRING
from anchorsim.fem.materials.state import CONCRETE
from anchorsim.fem.model import DiscreteModel
from anchorsim.fem.tensors import AS_MATRIX

_PROBE = 1e-5  # mm; so small that bond and bars stay elastic
_BATCH = 20
_ELASTIC_LIMIT = 0.4  # share of fc up to which concrete counts as elastic
_MOST_STEPS = 100_000
_DOUBTFUL_LOAD = 1e-5  # share of the load on a rigid specimen; a free one shows as much before it rests
_ROUND_OFF = 2 * float(np.finfo(np.float32).eps)
_CLEAR_OF_NOISE = 10.0  # a smaller motion says nothing about its frequency


class NoEquilibrium(ArithmeticError):
    """A solver cannot go on. The message says why."""


class Collapse(NoEquilibrium):
    """What is left of the specimen cannot carry the constant forces. The solver is not at fault."""


class Response(NamedTuple):
    """Per mm of the machine's displacement. Contact has no gaps, so all of it is in proportion."""

    displacement: Floats
    moment: Floats  # the masses times that
    load: float
    travel: float
    first_limit: float  # the machine's displacement at which the first point turns inelastic,
    general_limit: float  # and at which a third of the strain energy lies in such points
    steps: int

    @property
    def inertia(self) -> float:
        return _norm(self.displacement, self.moment) ** 2


def settle(model: DiscreteModel, tolerance: float, linear: bool = True) -> int:
    """Relax to equilibrium, damped critically for the motion that is left. Gives the steps."""
    arrays = model.arrays
    begin, first_moment, frequency = arrays.displacement.copy(), arrays.moment.copy(), 0.125
    least_size = 1e-2 * _norm(begin, first_moment)
    model.run(0, linear=linear)
    for steps in range(_BATCH, _MOST_STEPS, _BATCH):
        displacement, moment, force = _last_evaluation(model)
        model.run(_BATCH, damping=min(1.6 * frequency, 1.0), linear=linear)
        now = _last_evaluation(model)
        moved = now[0] - displacement
        distance, noise = _norm(moved, now[1] - moment), _round_off(model)
        if distance * frequency > _CLEAR_OF_NOISE * noise:
            curvature = np.einsum("ij,ij->", moved, arrays.force - force) / distance**2
            frequency = math.sqrt(max(curvature, 1e-8))
        residual = _norm(model.moved_by(arrays.force), arrays.force)
        speed = max(_norm(arrays.velocity, model.momentum) - noise, distance / _BATCH)
        left = max(residual - noise, 0.0) / frequency**2 + speed / frequency
        size = max(_norm(arrays.displacement - begin, arrays.moment - first_moment), least_size)
        if steps > 3 * _BATCH and left <= tolerance * size:
            if residual < _CLEAR_OF_NOISE * noise:
                steps += _average_out_noise(model, frequency, linear)
            arrays.velocity[:] = arrays.momentum[:] = 0.0
            return steps
    raise NoEquilibrium("the elastic model did not come to rest; a part of it may be free to move")


def _last_evaluation(model: DiscreteModel) -> tuple[Floats, Floats, Floats]:
    """Displacement, moment and force that belong together, in a model that was at rest or has stepped."""
    arrays = model.arrays
    return model.evaluated_at.copy(), arrays.moment - model.momentum, arrays.force.copy()


def _norm(motion: Floats, times_masses: Floats) -> float:
    return math.sqrt(abs(np.einsum("ij,ij->", motion, times_masses)))


def _round_off(model: DiscreteModel) -> float:
    """The residual that single precision leaves, in the norm of the masses."""
    arrays = model.arrays
    moved = arrays.slot_displacement[:, :3].astype(float)
    mobility = arrays.mobility[arrays.slot_node]
    return _ROUND_OFF * _norm(moved, np.divide(moved, mobility, out=np.zeros_like(moved), where=mobility > 0))


def _average_out_noise(model: DiscreteModel, frequency: float, linear: bool) -> int:
    """Round-off keeps the nodes trembling, which the stiff machine would show as an error in the load."""
    arrays, steps = model.arrays, 5 * _BATCH
    total = np.zeros_like(arrays.displacement)
    for _ in range(steps):
        model.run(1, damping=min(1.6 * frequency, 1.0), linear=linear)
        total += arrays.displacement
    arrays.displacement[:] = total / steps
    model.run(0, linear=linear)
    return steps


def apply_constant_forces(model: DiscreteModel, linear: bool) -> int:
    """Apply prestress with the machine let go, then close its grips where the specimen has come to rest."""
    if not model.arrays.applied.any():
        return 0
    stiffness = model.arrays.links["stiffness"]
    gripping = stiffness[model.driven]
    stiffness[model.driven] = 0.0
    steps = settle(model, 1e-3)
    if not linear:
        steps += settle(model, 1e-2, linear=False)
    stiffness[model.driven] = gripping
    model.grip()
    return steps


def elastic_response(model: DiscreteModel, tolerance: float) -> Response:
    """Solve for a small displacement, without the constant forces. Leaves the model as it was."""
    arrays, state, applied = model.arrays, model.state(), model.arrays.applied.copy()
    arrays.applied[:] = arrays.displacement[:] = arrays.moment[:] = arrays.force[:] = model.rest[:] = 0.0
    arrays.links["slip"] = arrays.links["cross_slip"] = 0.0
    model.drive = _PROBE
    steps = settle(model, tolerance)
    machine = arrays.links["stiffness"][model.driven].sum()
    if model.load < _DOUBTFUL_LOAD * machine * _PROBE:
        steps += settle(model, 1e-4)
    displacement, load, travel = arrays.displacement / _PROBE, model.load / _PROBE, model.travel / _PROBE
    moment = arrays.moment / _PROBE
    stress, link_usage = model.snapshot().stress() / _PROBE, _link_usage(model) / _PROBE
    arrays.applied[:] = applied
    model.restore(state)
    if not load > 1e-7 * machine:
        raise NoEquilibrium("nothing resists the load; check the supports and the load's direction")
    first, general = (1 / np.maximum(1 / np.array(_elastic_limits(model, stress)), link_usage)).tolist()
    return Response(displacement, moment, load, travel, first, general, steps)


def _link_usage(model: DiscreteModel) -> Floats:
    """The largest share that a bar or a bond carries of its elastic limit, and of its strength."""
    bounded = (model.arrays.links["strength"] > 0) & (model.arrays.links["law"] != SPRING)
    links, forces = model.arrays.links[bounded], model.arrays.link_forces[bounded]
    axial = np.einsum("ij,ij->i", forces, links["axis"])
    across = np.linalg.norm(forces - axial[:, None] * links["axis"], axis=1)
    usage = np.where(links["law"] == CONTACT, across, np.abs(axial)) / links["strength"]
    elastic = np.where(np.isin(links["law"], (BOND, CONTACT)), BOND_ELASTIC_SHARE, 1.0)
    return np.array([usage / elastic, usage]).max(axis=1, initial=0.0)


def _elastic_limits(model: DiscreteModel, stress: Floats) -> tuple[float, float]:
    solids = model.solids
    principal = np.linalg.eigvalsh(stress[:, AS_MATRIX])
    least, greatest = principal[:, 0], principal[:, 2]
    crushing = (np.minimum(greatest, 0) - least) / (_ELASTIC_LIMIT * solids.concrete.fc)
    is_concrete = solids.material == CONCRETE
    usage = np.where(
        is_concrete, np.maximum(greatest / solids.concrete.ft, crushing), (greatest - least) / solids.steel.fy
    )
    energy = solids.nodal_volume * (principal**2).sum(axis=1) * is_concrete
    order = np.argsort(-usage, kind="stable")
    third = order[np.searchsorted(np.cumsum(energy[order]), energy.sum() / 3)]
    return float(1 / usage.max()), float(1 / usage[third])
