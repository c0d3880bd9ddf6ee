"""The fracture-plastic model: strain = elastic + crack + plastic, with aggregate interlock beside it."""

import math

import numpy as np

from anchorsim.fem.compilation.decorators import Record, inlined, kernel
from anchorsim.fem.compilation.lanes import Lanes, Triple, any_of, lane_fields, load, store, where
from anchorsim.fem.materials.concrete import Law
from anchorsim.fem.materials.elasticity import elastic_stress
from anchorsim.fem.materials.fracture_plastic.cracking import open_cracks, tensile_strength
from anchorsim.fem.materials.fracture_plastic.crushing import ELASTIC_LIMIT, crush
from anchorsim.fem.materials.fracture_plastic.interlock import interlock_stress
from anchorsim.fem.materials.fracture_plastic.parameters import Parameters, parameters_of
from anchorsim.fem.materials.state import band_width
from anchorsim.fem.tensors import (
    Axes,
    Tensor,
    all_eigenvalues_below,
    contracted,
    from_principal,
    principal,
    tensor_added,
)

_SHUT = 0.2  # share of its largest width below which a crack no longer turns
_MATED = 0.02  # the same, below which its faces have mated and keep no slip

HISTORY = lane_fields(
    axes=(3, 3),  # crack normals, by row
    largest_width=3,
    cohesion=3,  # tensile strength left across each crack, as a share of ft
    mean_stress=(),  # the next step's iteration sets out from this,
    tensile_strength=(),  # and from this
    hardening=(),  # plastic strain scaled to that of an unconfined test
    crush_band=(),
    interlocked=(),  # 1 once the cracks have faces,
    planes=(3, 3),  # whose normals are these
    broken_slip=(),
)


@inlined
def _surely_elastic(concrete: Parameters, stress: Tensor) -> bool:
    """A quick test that spares most batches the eigenvalues."""
    size = math.sqrt(contracted(stress, stress))
    uncracked = all_eigenvalues_below(stress, tensile_strength(concrete, size))
    return not any_of((size > ELASTIC_LIMIT * concrete.fc) | ~uncracked)


@inlined
def _note_the_widest(widths: Triple, axes: Axes, points: Record) -> Lanes:
    widest = max(widths[0], widths[1], widths[2])
    store(points.crack_width, max(widest, 0.0))
    store(
        points.crack_normal, where(widths[0] >= widest, axes[0], where(widths[1] >= widest, axes[1], axes[2]))
    )
    return widest


@kernel
def _inelastic_stress(concrete: Parameters, strain: Tensor, points: Record, history: Record) -> Tensor:
    strain, last_axes = tensor_added(strain, -1.0, load(points.plastic_strain)), load(history.axes)
    values, axes = principal(strain, last_axes)
    bands = band_width(points, axes[0]), band_width(points, axes[1]), band_width(points, axes[2])
    stress, cracks = open_cracks(concrete, values, bands, history)

    # A closing crack stays where it was. Were it to follow the compression, it would turn away and heal.
    widest = _note_the_widest(
        (cracks[0] * bands[0], cracks[1] * bands[1], cracks[2] * bands[2]), axes, points
    )
    widths, cohesion = load(history.largest_width), load(history.cohesion)
    largest = max(widths[0], widths[1], widths[2])
    store(history.axes, where(widest < _SHUT * largest, last_axes, axes))

    total = from_principal(crush(concrete, stress, cracks, axes, bands, points, history), axes)
    interlocked = min(cohesion[0], cohesion[1], cohesion[2]) < concrete.interlocking_cohesion
    if not any_of(interlocked):
        return total
    interlock = interlock_stress(concrete, strain, axes, interlocked, points, history)
    if not concrete.fixed_cracks:
        # A strain that passes zero has no direction, and would leave the planes at a chance tilt.
        store(history.planes, where(widest < _MATED * largest, axes, load(history.planes)))
    return tensor_added(total, 1.0, interlock)


@inlined
def fracture_plastic_stress(concrete: Parameters, strain: Tensor, points: Record, history: Record) -> Tensor:
    if not points.inelastic:
        stress = elastic_stress(strain, concrete.lame, concrete.shear)
        if _surely_elastic(concrete, stress):
            return stress
        points.inelastic = True
    return _inelastic_stress(concrete, strain, points, history)


LAW = Law(parameters_of, fracture_plastic_stress, HISTORY, {"axes": np.eye(3), "cohesion": np.ones(3)})
