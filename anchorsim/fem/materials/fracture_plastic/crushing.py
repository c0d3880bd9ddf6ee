"""Menétrey-Willam plasticity for compression (Koob 2024, section 5.3.5), in principal stresses."""

import math

from anchorsim.fem.compilation.decorators import Record, inlined
from anchorsim.fem.compilation.lanes import Lanes, Triple, any_of, exp, load, store, where
from anchorsim.fem.materials.fracture_plastic.parameters import Parameters
from anchorsim.fem.tensors import Axes, added, dot, from_principal, positive_part, scaled, tensor_added

ELASTIC_LIMIT = 0.4  # share of fc
ECCENTRICITY = 0.52
_STRENGTH_RATIO = 10.0  # fc / ft of the surface; tension itself is left to the cracks
FRICTION = 3.0 * (_STRENGTH_RATIO - 1.0 / _STRENGTH_RATIO) * ECCENTRICITY / (ECCENTRICITY + 1.0)
CRACKED_STRENGTH = 0.65  # share of fc that is left beside wide cracks
CONFINED_DUCTILITY = 20.0
_SPREAD = 0.85  # lateral over axial plastic strain in uniaxial compression: Grassl et al. (2013)
DILATANCY = 3.0 * (_SPREAD - 0.5) / (_SPREAD + 1.0)  # gain in volume per plastic strain
NO_DILATANCY_FROM = 0.5  # confinement over fc
_ON_THE_SURFACE = 2e-4
_SHUT = 1e-8  # crack strain
_ONES = (1.0, 1.0, 1.0)


@inlined
def cracked_strength(concrete: Parameters, crack_strain: Lanes) -> Lanes:
    """Compressive strength beside a crack (eq. 5.14)."""
    left = exp(-(128.0**2) * crack_strain * crack_strain)
    return concrete.fc * (CRACKED_STRENGTH + (1.0 - CRACKED_STRENGTH) * left)


@inlined
def _size_and_cohesion(concrete: Parameters, hardening: Lanes, band: Lanes) -> tuple[Lanes, Lanes]:
    """The surface grows along an ellipse up to the plastic strain fc / E, then loses its cohesion."""
    at_peak = concrete.fc / concrete.modulus
    to_go = max(1.0 - hardening / at_peak, 0.0)
    left = max(1.0 - max(hardening - at_peak, 0.0) * band / concrete.crushing_displacement, 0.02)
    return ELASTIC_LIMIT + (1.0 - ELASTIC_LIMIT) * math.sqrt(1.0 - to_go * to_go), left * left


@inlined
def yield_function(
    concrete: Parameters, stress: Triple, strength: Lanes, hardening: Lanes, band: Lanes
) -> Lanes:
    """Eq. 5.12 on the compressive part of the stress."""
    size, cohesion = _size_and_cohesion(concrete, hardening, band)
    relative = scaled(1.0 / (size * strength), added(stress, -1.0, positive_part(stress)))
    mean = dot(relative, _ONES) * (1 / 3)
    a, b, c = deviatoric = added(relative, -mean, _ONES)
    mises_squared = 1.5 * dot(deviatoric, deviatoric)
    # The elliptic function r(theta, e) times the Mises stress q, written in q cos(theta).
    projected = 1.5 * max(a, b, c)
    flat, sharp = 1.0 - ECCENTRICITY**2, 2.0 * ECCENTRICITY - 1.0
    squared = 4.0 * flat * projected * projected
    root = math.sqrt(max(squared + (5.0 * ECCENTRICITY - 4.0) * ECCENTRICITY * mises_squared, 0.0))
    radius = (squared + sharp * sharp * mises_squared) / (2.0 * flat * projected + sharp * root + 1e-12)
    return mises_squared + FRICTION * (radius * (1 / 3) + mean) - cohesion


@inlined
def _relaxation(concrete: Parameters, flow: Triple, cracks: Triple) -> tuple[Triple, Triple]:
    """Loss of stress and of crack strain per unit of flow. An open crack keeps its stress, and narrows."""
    closed = _is_shut(cracks[0]), _is_shut(cracks[1]), _is_shut(cracks[2])
    twice = 2.0 * concrete.shear
    mean = concrete.lame / (twice + concrete.lame * (3.0 - dot(closed, _ONES))) * dot(closed, flow)
    a, b, c = strain = added(flow, mean, _ONES)
    elastic = closed[0] * a, closed[1] * b, closed[2] * c
    return scaled(twice, elastic), added(strain, -1.0, elastic)


@inlined
def _is_shut(crack: Lanes) -> Lanes:
    return where(crack > _SHUT, 0.0, 1.0)


@inlined
def _flow_until_shut(cracks: Triple, narrowing: Triple) -> Lanes:
    """Beyond this, the flow would press the faces of a crack into each other, and the next step be a blow."""
    a, b, c = max(cracks[0], _SHUT), max(cracks[1], _SHUT), max(cracks[2], _SHUT)
    return 1.0 / max(max(narrowing[0] / a, narrowing[1] / b, narrowing[2] / c), 1.0)


@inlined
def crush(
    concrete: Parameters,
    stress: Triple,
    cracks: Triple,
    axes: Axes,
    bands: Triple,
    points: Record,
    history: Record,
) -> Triple:
    """Return a stress outside the surface by flow that dilates less the more it is confined."""
    least, hardening = min(stress[0], stress[1], stress[2]), load(history.hardening)
    if not any_of((least < -ELASTIC_LIMIT * CRACKED_STRENGTH * concrete.fc) | (hardening > 0.0)):
        return stress
    strength = cracked_strength(concrete, max(max(cracks[0], cracks[1], cracks[2]), 0.0))
    along_the_load = where(stress[0] <= least, bands[0], where(stress[1] <= least, bands[1], bands[2]))
    band = where(hardening > 0.0, load(history.crush_band), along_the_load)
    for _ in range(20):
        excess = yield_function(concrete, stress, strength, hardening, band)
        if not any_of(excess > _ON_THE_SURFACE):
            break
        deviatoric = added(stress, -dot(stress, _ONES) * (1 / 3), _ONES)
        mises = math.sqrt(1.5 * dot(deviatoric, deviatoric)) + 1e-6
        confinement = max(-max(stress[0], stress[1], stress[2]), 0.0) / concrete.fc
        dilatancy = DILATANCY * max(1.0 - confinement / NO_DILATANCY_FROM, 0.0)
        flow = added(scaled(1.5 / mises, deviatoric), dilatancy * (1 / 3), _ONES)
        relaxation, narrowing = _relaxation(concrete, flow, cracks)
        ductility = (1.0 + CONFINED_DUCTILITY * confinement) / (1.0 - DILATANCY / 3)  # per shortening

        # A secant step from a guess, which stops short of using up the deviator.
        most = mises / (3.0 * concrete.shear)
        guess = most * min(0.3 * max(excess, 0.0) * strength / (strength + mises), 0.5)
        trial = added(stress, -guess, relaxation)
        gain = excess - yield_function(concrete, trial, strength, hardening + guess / ductility, band)
        amount = min(where(gain > 0.0, guess * excess / gain, guess), 100.0 * guess, 0.8 * most)
        amount = where(excess > _ON_THE_SURFACE, min(amount, _flow_until_shut(cracks, narrowing)), 0.0)

        stress, hardening = added(stress, -amount, relaxation), hardening + amount / ductility
        plastic, cracks = scaled(amount, flow), added(cracks, -amount, narrowing)
        store(
            points.plastic_strain,
            tensor_added(load(points.plastic_strain), 1.0, from_principal(plastic, axes)),
        )
        store(points.equivalent_plastic_strain, load(points.equivalent_plastic_strain) + amount)
        store(points.plastic_work, load(points.plastic_work) + dot(stress, plastic))
        store(history.hardening, hardening)
        store(history.crush_band, band)
    return stress
