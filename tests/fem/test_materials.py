"""The strengths of concrete and steel, on one cell in a testing machine."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from anchorsim.fem.materials.fracture_plastic.cracking import LATERAL_WEAKENING
from anchorsim.specimens.specimen import Body, Pressure
from anchorsim.validation.experiments import blocks, triaxial

FC, FT, MODULUS, GF = 30.0, 2.5, 30_000.0, 0.08
CONCRETE = {"concrete.ft": FT, "concrete.E": MODULUS, "concrete.Gf": 1000 * GF}
STATIC = {"solver.method": "implicit", "solver.rate": 0.5}
BEYOND_THE_PEAK = {"load.max_displacement": 0.13}


def cube(direction, lateral=0.0, material="concrete"):
    """Between smooth platens, with a pressure on one pair of its sides."""
    block = triaxial.confined_cube(0.0)
    side = Pressure(block.pressures[0].facets, (-lateral, 0.0, 0.0))
    loading = replace(block.loading, direction=direction)
    return replace(block, loading=loading, pressures=(side,), bodies=(Body("cube", material, 0),))


def strength(block, **overrides):
    curve = blocks.solve(block, blocks.material_case(CONCRETE | STATIC), overrides).curve
    return 1000 * curve["load_kN"].max() / triaxial.SIDE**2


def menetrey_willam(stresses):
    """Menétrey and Willam (1995) in Haigh-Westergaard coordinates, for e = 0.52 and fc = 10 ft."""
    e, s = 0.52, np.array(stresses) - np.mean(stresses)
    xi, rho = sum(stresses) / 3**0.5 / FC, np.linalg.norm(s) / FC
    cos = np.cos(np.arccos(np.clip(3 * 6**0.5 * s.prod() / np.linalg.norm(s) ** 3, -1, 1)) / 3)
    r = (4 * (1 - e**2) * cos**2 + (2 * e - 1) ** 2) / (
        2 * (1 - e**2) * cos + (2 * e - 1) * (4 * (1 - e**2) * cos**2 + 5 * e**2 - 4 * e) ** 0.5
    )
    return 1.5 * rho**2 + 3 * 0.99 / 0.1 * e / (e + 1) * (rho * r / 6**0.5 + xi / 3**0.5) - 1


def test_tensile_strength():
    assert strength(cube(blocks.Z), **{"solver.rate": 0.1}) == pytest.approx(FT, rel=0.01)


def test_compressive_strength():
    assert strength(cube(blocks.DOWN), **BEYOND_THE_PEAK) == pytest.approx(FC, rel=0.01)


@pytest.mark.parametrize(
    "share",
    [0.35, pytest.param(0.7, marks=pytest.mark.xfail(strict=True, reason="0.58 ft in place of 0.61 ft"))],
)
def test_lateral_compression_lowers_the_tensile_strength(share):
    found = strength(cube(blocks.Z, share * FC), **{"solver.rate": 0.1})
    assert found == pytest.approx(FT * (1 - LATERAL_WEAKENING * share**2), rel=0.01)
    assert found < 0.97 * FT


@pytest.mark.parametrize(
    ("lateral", "method"), [(0.3 * FC, "relaxation"), (0.6 * FC, "relaxation"), (0.9 * FC, "implicit")]
)
def test_biaxial_strength(lateral, method):
    """The implicit solver meets the first two as well, but takes forty times as long over them."""
    exact = brentq(lambda axial: menetrey_willam([0, -lateral, -axial]), FC, 2 * FC)
    assert exact > 1.1 * FC
    found = strength(cube(blocks.DOWN, lateral), **BEYOND_THE_PEAK, **{"solver.method": method})
    assert found == pytest.approx(exact, rel=0.02)


@pytest.mark.parametrize(("solver", "tolerance"), [(STATIC, 0.01), ({}, 0.05)])
@pytest.mark.parametrize("confinement", [3.0, 10.0, 30.0])
def test_triaxial_strength(confinement, solver, tolerance):
    exact = brentq(lambda axial: menetrey_willam([-confinement, -confinement, -axial]), 1.1 * FC, 9 * FC)
    beyond_the_peak = {"load.max_displacement": 0.13 + 0.05 * confinement}
    curve = blocks.solve(
        triaxial.confined_cube(confinement), blocks.material_case(CONCRETE | solver), beyond_the_peak
    ).curve
    found = confinement + 1000 * curve["load_kN"].max() / triaxial.SIDE**2
    assert found == pytest.approx(exact, rel=tolerance)
    assert found == pytest.approx(FC + 4.1 * confinement, rel=0.15 + tolerance)  # the classical straight line


def test_a_triaxial_test_that_is_left_to_run_ends_with_that_strength():
    exact = brentq(lambda axial: menetrey_willam([-10, -10, -axial]), 1.1 * FC, 9 * FC)
    assert triaxial.strength(blocks.material_case(CONCRETE), 10.0) == pytest.approx(exact, rel=0.05)


def test_steel_yields_hardens_to_its_strength_and_unloads_elastically():
    steel = {"steel.fy": 400, "steel.fu": 500, "steel.hardening": 5000, "steel.E": 200_000}
    case = blocks.material_case(steel | STATIC | {"load.history": [1.6, 1.5]})
    curve = blocks.solve(cube(blocks.Z, material="steel"), case).curve
    strain, stress = curve["displacement_mm"] / triaxial.SIDE, 1000 * curve["load_kN"] / triaxial.SIDE**2
    turn = strain.argmax()
    exact = np.interp(strain[:turn], [0, 0.002, 0.022], [0, 400, 500])
    assert stress[3:turn] == pytest.approx(exact[3:], rel=0.01)
    assert stress[-1] == pytest.approx(500 - 200_000 * 0.002, abs=5)
