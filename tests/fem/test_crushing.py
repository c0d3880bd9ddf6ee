"""Compression at one material point: the energy of crushing, and the strength beside a crack."""

import numpy as np
import pytest

from anchorsim.fem.materials.fracture_plastic.crushing import CRACKED_STRENGTH
from anchorsim.fem.materials.fracture_plastic.parameters import CRUSHING_ENERGY

FREE = 1e-3  # MPa on the sides; at none at all, any wide crack would be a solution
STEP = 1e-4
TOUGH = {"ft": 7.5, "E": 10_000}  # so that the widening of one step does not crack the sides


def crushing_energy(point_of, band, fc):
    """The area beyond the peak, under stress over inelastic shortening, as a share of Nakamura and Higai's.

    The softening is linear, so three quarters of that area lie above half of the strength.
    """
    energy, modulus = CRUSHING_ENERGY * fc**0.5, TOUGH["E"]
    strain = np.arange(STEP, 2 * fc / modulus + 1.2 * energy / fc / band, STEP)
    point = point_of(band, fc=fc, **TOUGH)
    stress = np.array([-point.confined(FREE, ("yy", "zz"), xx=-step)[0] for step in strain])
    assert stress.max() == pytest.approx(fc, rel=0.01) and stress[-1] < fc / 2
    upper = (strain >= strain[stress.argmax()]) & (stress >= fc / 2)
    return np.trapezoid(stress[upper], band * (strain - stress / modulus)[upper]) / (0.75 * energy)


def test_crushing_takes_the_same_energy_in_any_band_and_more_with_the_root_of_the_strength(point_of):
    shares = [crushing_energy(point_of, *keys) for keys in ((50, 30), (100, 30), (200, 30), (100, 60))]
    assert shares == pytest.approx([np.mean(shares)] * 4, rel=0.02)


def test_crushing_takes_the_energy_of_nakamura_and_higai(point_of):
    assert crushing_energy(point_of, 100, 30) == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize("ratio", [0.0, 0.5, 1.0])
def test_flow_that_shuts_a_crack_leaves_no_jump_for_the_next_step(point_of, ratio):
    """A face under biaxial compression. A jump at rest would set its neighbours off, and burst a slab."""
    point = point_of(100.0)
    point.stress(zz=9e-5)
    strain = {"xx": -1.3e-3, "yy": -ratio * 1.3e-3, "zz": 1e-5}
    first = point.stress(**strain)
    assert point.model.arrays.points["equivalent_plastic_strain"].min() > 1e-4
    assert point.stress(**strain) == pytest.approx(first, abs=0.5)


def test_crushed_concrete_carries_next_to_nothing(point_of, concrete):
    point, band = point_of(300.0, **TOUGH), 300.0
    crushed = 2 * concrete.fc / TOUGH["E"] + 2 * CRUSHING_ENERGY / concrete.fc**0.5 / band
    stress = [-point.confined(FREE, ("yy", "zz"), xx=-step)[0] for step in np.arange(STEP, crushed, STEP)]
    assert stress[-1] < 0.05 * concrete.fc


def test_unconfined_concrete_spreads_by_0_85_of_its_plastic_shortening(point_of, concrete):
    point, modulus = point_of(100.0, **TOUGH), TOUGH["E"]
    for shortening in np.arange(STEP, 2 * concrete.fc / modulus, STEP):
        stress = point.confined(FREE, ("yy", "zz"), xx=-shortening)
    spread = point.model.arrays.displacement[:, 1].max() / 100.0
    assert point.model.snapshot().widest_cracks()[0].max() == 0
    assert spread / (shortening + stress[0] / modulus) == pytest.approx(0.85, rel=0.01)


@pytest.mark.parametrize("across", [0.008, 0.012, 0.03])
def test_a_crack_lowers_the_compressive_strength_beside_it(point_of, concrete, across):
    """Koob (2024) eq. 5.14, at the strain that the crack has when the hardening ends."""
    band, shortening = 10.0, 0.0
    point = point_of(band, **TOUGH)
    for step in np.linspace(0, across, 30):
        point.stress(yy=step)
    while point.model.snapshot().plastic_strain()[0] < concrete.fc / TOUGH["E"]:
        shortening += STEP
        strength = -point.confined(FREE, ("zz",), xx=-shortening, yy=across)[0]
    crack = point.model.snapshot().widest_cracks()[0][0] / band
    share = CRACKED_STRENGTH + (1 - CRACKED_STRENGTH) * np.exp(-((128 * crack) ** 2))
    assert strength == pytest.approx(share * concrete.fc, rel=0.01)
    assert strength < 0.97 * concrete.fc
