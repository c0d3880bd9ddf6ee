"""Aggregate interlock: the stress between the rough faces of a crack that slides.

A crack turns with the strain until it is partly open. From then on its faces keep their plane, and carry the
stresses of the contact density model of Li, Maekawa and Okamura (1989). With b = slip / width,

    shear = f b² / (1 + b²),    pressure = f (atan b - b / (1 + b²)).

So sliding opens a crack, and it carries shear only where something holds it shut. Both derive from one
potential, except near `_least_opening`. The shear is at most that of Vecchio and Collins (1986),

    0.18 v + 1.64 pressure - 0.82 pressure² / v,    v = sqrt(fc) / (0.31 + 24 w / (a + 16)).

Beyond it the asperities break: the plane follows the strain, and v softens with that slip, along the same
curve as a crack's tension. The turning of two shut planes counts as slip too. That is a fault, but deep
studs rise to a false second peak without it; see docs/theory/solver.md.
"""

import math

from anchorsim.fem.compilation.decorators import Record, inlined
from anchorsim.fem.compilation.lanes import Lanes, Mask, Triple, clipped, load, store, where
from anchorsim.fem.materials.fracture_plastic.cracking import hordijk
from anchorsim.fem.materials.fracture_plastic.parameters import Parameters
from anchorsim.fem.tensors import Axes, Tensor, from_axes, in_axes, orthonormal, rotated_and_cycled


@inlined
def most_sliding(concrete: Parameters, width: Lanes, intact: Lanes) -> Lanes:
    """The ratio of slip to width at which the shear reaches its limit.

    That root depends on v / f alone, and this follows it to 5 % up to v / f = 0.6. Narrower cracks meet the
    limit late or never; they get the same expression, which keeps the ratio below 2.
    """
    limit = math.sqrt(concrete.fc) / (0.31 + 24.0 / (concrete.aggregate + 16.0) * width)
    share = intact * limit * (1.0 / concrete.contact_strength)
    return math.sqrt(0.2 * share) / (1.0 - 0.55 * min(share, 1.2))


@inlined
def _contact(concrete: Parameters, sliding: Lanes) -> tuple[Lanes, Lanes]:
    """Shear and pressure. The arc tangent is its continued fraction, good to 0.1 % up to a ratio of 2."""
    squared = sliding * sliding
    shear = concrete.contact_strength * squared / (1.0 + squared)
    above = 630.0 + squared * (574.0 + 64.0 * squared)
    below = 945.0 + squared * (1050.0 + 225.0 * squared)
    return shear, shear * sliding * above / below


@inlined
def _slid(
    concrete: Parameters, strain: Tensor, planes: Axes, band: Lanes, intact: Lanes
) -> tuple[Tensor, Axes, Triple]:
    """Shear, pressure and broken slip of the first two planes, which slide in series.

    Then the next pair is put first.
    """
    first, second = max(strain[0], 0.0), max(strain[1], 0.0)
    most = most_sliding(concrete, band * max(first, second), intact)
    held = 0.5 * most * (first + second)
    broken = (0.0 if concrete.fixed_cracks else 1.0) * (strain[3] - clipped(strain[3], -held, held))
    strain, planes = rotated_and_cycled(strain, planes, broken)
    opening, least = max(strain[2], 0.0) + max(strain[0], 0.0), _least_opening(concrete)
    shear, pressure = _contact(concrete, min(2.0 * abs(strain[5]) / max(opening, least), most))
    shear, pressure = where(strain[5] < 0.0, -shear, shear), pressure * min(opening / least, 1.0)
    return strain, planes, (shear, pressure, 2.0 * band * abs(broken))


@inlined
def _least_opening(concrete: Parameters) -> float:
    """The strain below which the faces would be stiffer in shear than the concrete between them."""
    return 0.5 * concrete.contact_strength / concrete.shear


@inlined
def interlock_stress(
    concrete: Parameters, strain: Tensor, axes: Axes, interlocked: Mask, points: Record, history: Record
) -> Tensor:
    """Cracks that interlock for the first time take their planes from `axes`."""
    planes = where(load(history.interlocked) > 0.0, load(history.planes), axes)
    extent = load(points.extent)
    band = math.sqrt((extent[0] + extent[1] + extent[2]) * (1 / 3))
    worn = load(history.broken_slip)
    intact = where(interlocked, hordijk(worn / concrete.roughness), 0.0)
    local, planes, (ab, on_ab, slip_ab) = _slid(concrete, in_axes(strain, planes), planes, band, intact)
    local, planes, (bc, on_bc, slip_bc) = _slid(concrete, local, planes, band, intact)
    local, planes, (ca, on_ca, slip_ca) = _slid(concrete, local, planes, band, intact)
    store(history.broken_slip, where(interlocked, worn + slip_ab + slip_bc + slip_ca, 0.0))
    planes = orthonormal(planes)
    store(history.planes, planes)
    store(history.interlocked, where(interlocked, 1.0, 0.0))
    per_opening = 1.0 / _least_opening(concrete)
    a = -(on_ab + on_ca) * clipped(local[0] * per_opening, 0.0, 1.0)
    b = -(on_ab + on_bc) * clipped(local[1] * per_opening, 0.0, 1.0)
    c = -(on_bc + on_ca) * clipped(local[2] * per_opening, 0.0, 1.0)
    return from_axes((a, b, c, ab, bc, ca), planes)
