"""The faces of a rough crack at one material point."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from anchorsim.fem.materials.fracture_plastic.parameters import CONTACT_STRENGTH, INTERLOCKING_COHESION
from anchorsim.fem.tensors import AS_MATRIX

BAND = 20.0


def contact_density(fc, sliding):
    """Shear and pressure after Li, Maekawa and Okamura (1989), summed over the facets of a face.

    Facets at the angle t have the density cos(t) / 2. They press where slip sin(t) exceeds width cos(t).
    """

    def total(component):
        pressing = quad(lambda t: component(t) * np.cos(t) / 2, np.arctan2(1, sliding), np.pi / 2)[0]
        return 4 * CONTACT_STRENGTH * fc ** (1 / 3) * pressing

    return total(np.sin), total(np.cos)


def sliding_at_the_limit(fc, width, aggregate):
    """Where the shear first meets the limit of Vecchio and Collins (1986) for its own pressure."""
    most = fc**0.5 / (0.31 + 24 * width / (aggregate + 16))

    def excess(ratio):
        shear, pressure = contact_density(fc, ratio)
        return shear - (0.18 * most + 1.64 * pressure - 0.82 * pressure**2 / most)

    return brentq(excess, 0.01, next(ratio for ratio in np.arange(0.05, 2, 0.05) if excess(ratio) > 0))


def opened(point, width):
    for strain in np.linspace(0, width / BAND, 50):
        point.stress(xx=strain)
    return point


def slid(point_of, width, fc, crack):
    """To and fro below the limit. Gives the stresses, and the shear and pressure that are due."""
    point = opened(point_of(BAND, fc=fc, crack=crack), width)
    path = np.array([0.4, 0.6, 0.95, 0.5, -0.5, -0.95]) * sliding_at_the_limit(fc, width, 16)
    stress = np.array([point.stress(xx=width / BAND, xy=sliding * width / BAND / 2) for sliding in path])
    shear, pressure = np.transpose([contact_density(fc, abs(sliding)) for sliding in path])
    return stress, np.sign(path) * shear, pressure


@pytest.mark.parametrize("crack", ["rotating", "fixed"])
@pytest.mark.parametrize(("width", "fc"), [(0.7, 30.0), (2.0, 30.0), (1.0, 60.0)])
def test_a_sliding_crack_carries_the_shear_of_its_contacts(point_of, width, fc, crack):
    stress, shear, _ = slid(point_of, width, fc, crack)
    assert stress[:, 3] == pytest.approx(shear, rel=0.002)
    assert np.abs(stress[:, [1, 2, 4, 5]]).max() < 1e-3


def test_a_sliding_crack_presses_its_faces_apart(point_of):
    stress, _, pressure = slid(point_of, 0.7, 30.0, "rotating")
    assert -stress[:, 0] == pytest.approx(pressure, rel=0.002, abs=1e-4)


def shears_while_sliding(point, width, slips):
    """On the plane of the crack, which turns as its asperities break."""
    shears = []
    for slip in slips:
        stress = point.stress(xx=width / BAND, xy=slip / BAND / 2)[AS_MATRIX]
        planes = point.model.arrays.history["planes"][0, :, :, 0]
        normal = planes[np.abs(planes[:, 0]).argmax()]
        shears.append(np.linalg.norm(np.cross(normal, stress @ normal)))
    return np.array(shears)


@pytest.mark.parametrize(("width", "aggregate"), [(0.8, 16.0), (1.0, 8.0), (3.0, 32.0)])
def test_the_asperities_break_at_the_limit_of_vecchio_and_collins(point_of, concrete, width, aggregate):
    point = opened(point_of(BAND, aggregate=aggregate), width)
    ratio = sliding_at_the_limit(concrete.fc, width, aggregate)
    highest = shears_while_sliding(point, width, np.linspace(0, 1.5 * width * ratio, 200)).max()
    assert highest == pytest.approx(contact_density(concrete.fc, ratio)[0], rel=0.02)


def test_cracks_in_strong_concrete_run_through_the_aggregate(point_of):
    fc, width = 80.0, 1.0
    ratio = sliding_at_the_limit(fc, width, 0.0)
    point = opened(point_of(BAND, fc=fc, aggregate=32.0), width)
    highest = shears_while_sliding(point, width, np.linspace(0, 2 * width * ratio, 200)).max()
    assert highest == pytest.approx(contact_density(fc, ratio)[0], rel=0.03)


@pytest.mark.parametrize(("reach", "least", "most"), [(0.95, 0.99, 1.01), (1.5, 0.0, 0.2)])
def test_sliding_to_and_fro_wears_the_faces_smooth_only_beyond_the_limit(
    point_of, concrete, reach, least, most
):
    """Compares the highest shear in the last of five cycles with that in the first."""
    width = 1.0
    point = opened(point_of(BAND), width)
    amplitude = reach * width * sliding_at_the_limit(concrete.fc, width, 16)
    cycle = amplitude * np.sin(np.linspace(0, 2 * np.pi, 81))
    highest = [shears_while_sliding(point, width, cycle).max() for _ in range(5)]
    assert least <= highest[-1] / highest[0] < most


def shut_askew(point, width, skew):
    """Closes the crack, and opens it a little along a direction that a vibration might give it."""
    for strain in np.linspace(width / BAND, 0, 50):
        point.stress(xx=strain)
    point.stress(xx=1e-9, xy=skew * 1e-9)
    return point


@pytest.mark.parametrize("crack", ["rotating", "fixed"])
@pytest.mark.parametrize("skew", [0.3, -1.0, 5.0])
def test_a_crack_that_was_shut_opens_again_without_shear(point_of, crack, skew):
    point = shut_askew(opened(point_of(BAND, crack=crack), 0.1), 0.1, skew)
    stress = [point.stress(xx=strain) for strain in np.linspace(0, 0.1 / BAND, 200)[1:]][-1]
    assert stress == pytest.approx(opened(point_of(BAND, crack=crack), 0.1).stress(xx=0.1 / BAND), abs=0.01)


def test_a_fixed_crack_keeps_its_plane_while_it_is_shut(point_of):
    point = shut_askew(opened(point_of(BAND, crack="fixed"), 0.1), 0.1, 1.0)
    assert np.abs(point.model.arrays.history["planes"][0, :, 0, 0]).max() == pytest.approx(1.0)


def known_fault(*values, reason):
    return pytest.param(*values, marks=pytest.mark.xfail(strict=True, reason=reason))


@pytest.mark.parametrize(
    "component", [0, 1, 2, 3, known_fault(4, reason="shear within the crack's plane counts as slip"), 5]
)
def test_tremors_leave_the_faces_as_they_were(point_of, concrete, component):
    """Otherwise a slower run, which has more steps, ends with smoother cracks."""
    width = 0.7
    sliding = 0.9 * sliding_at_the_limit(concrete.fc, width, 16)
    strain = np.array([width / BAND, -4e-4, -8e-4, 0, 0, 0])
    point = opened(point_of(BAND), width)
    for sign in (*(1, -1) * 50, 0):
        point.stress(*strain + sign * 2e-5 * np.eye(6)[component])
    shear = point.stress(*strain + sliding * width / BAND / 2 * np.eye(6)[3])[3]
    assert shear == pytest.approx(contact_density(concrete.fc, sliding)[0], rel=0.03)


@pytest.mark.parametrize(
    "degrees", [0, known_fault(45, reason="each axis of the plane slides on its own"), 90]
)
def test_a_crack_carries_the_same_shear_in_every_direction_of_its_plane(point_of, concrete, degrees):
    width, angle = 0.7, np.radians(degrees)
    sliding = 0.5 * sliding_at_the_limit(concrete.fc, width, 16)
    along = sliding * width / BAND / 2 * np.array([0, 0, 0, np.cos(angle), 0, np.sin(angle)])
    stress = opened(point_of(BAND), width).stress(*along + [width / BAND, -4e-4, -8e-4, 0, 0, 0])
    assert np.hypot(stress[3], stress[5]) == pytest.approx(contact_density(concrete.fc, sliding)[0], rel=0.03)


@pytest.mark.parametrize(
    ("crack", "cohesion", "rough"),
    [
        ("rotating", (1 + INTERLOCKING_COHESION) / 2, False),
        ("rotating", 0.8 * INTERLOCKING_COHESION, True),
        ("fixed", (1 + INTERLOCKING_COHESION) / 2, True),
    ],
)
def test_a_crack_has_faces_once_it_is_partly_open_and_a_fixed_one_at_once(
    point_of, concrete, crack, cohesion, rough
):
    """Without faces, the stress has the axes of the strain."""
    point, strain = point_of(BAND, crack=crack), concrete.ft / concrete.E
    while point.stress(xx=strain)[0] > cohesion * concrete.ft:
        strain *= 1.02
    stress = point.stress(xx=strain, xy=0.1 * strain)
    beyond_coaxial = stress[3] - 0.1 * (stress[0] - stress[1])
    assert beyond_coaxial > 0.01 * concrete.ft if rough else abs(beyond_coaxial) < 1e-4 * concrete.ft


@pytest.mark.parametrize(
    ("width", "crack", "seeds"),
    [
        (0.05, "rotating", range(4)),
        (0.3, "rotating", range(8)),
        known_fault(0.05, "rotating", range(4, 8), reason="gives off 1.8 % of the work done to and fro"),
        known_fault(0.05, "fixed", range(4), reason="gives off 0.6 % of it"),
        known_fault(0.1, "fixed", range(8), reason="gives off 4.5 % of it"),
        known_fault(0.3, "fixed", range(8), reason="gives off 1.8 % of it"),
    ],
)
def test_a_crack_gives_off_no_energy_in_closed_cycles_of_strain(point_of, width, crack, seeds):
    """Cycles in all six strains, either way round. The first ones may still release what was stored."""
    turn, twice_shear = np.linspace(0, 2 * np.pi, 150)[:, None], np.array([1, 1, 1, 2, 2, 2])
    for seed in seeds:
        first, second = np.random.default_rng(seed).normal(0, [0.3, 0.05, 0.05, 0.15, 0.05, 0.15], (2, 6))
        for way in (1, -1):
            point = opened(point_of(BAND, crack=crack, nu=0.2), width)
            path = width / BAND * (np.eye(6)[0] + first * (1 - np.cos(turn)) + way * second * np.sin(turn))
            stress = [np.array([point.stress(*strain) for strain in path]) for _ in range(3)][-1]
            work = ((stress[1:] + stress[:-1]) / 2 * np.diff(path, axis=0)) @ twice_shear
            assert work.sum() > -0.005 * np.abs(work).sum(), (seed, way)  # the trapezoidal rule's error
