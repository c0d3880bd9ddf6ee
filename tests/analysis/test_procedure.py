"""When a test ends, and what may then be called a peak."""

import numpy as np
import pytest

from anchorsim.analysis.assembly import assemble
from anchorsim.analysis.procedure import MOST_STEPS, Ending, Procedure
from anchorsim.case.loading import Load
from anchorsim.fem.solvers.elastic import elastic_response
from anchorsim.fem.solvers.relaxation import Relaxation
from anchorsim.validation.experiments import blocks, elastic, fracture


def followed(corners, reinforced=False, **load):
    """Feeds the procedure a curve through these corners. Gives its ending and the displacement there."""
    procedure, points = Procedure(Load(**load), reinforced), np.array(corners, float)
    along = np.linspace(0, len(points) - 1, 100 * len(points) - 99)
    travel, force = (np.interp(along, np.arange(len(points)), column) for column in points.T)
    for count in range(2, len(along) + 1):
        if ending := procedure.ending(travel[:count], force[:count], count):
            return ending, travel[count - 1]
    return None, travel[-1]


def test_a_fall_of_a_fifth_ends_the_test():
    ending, travel = followed([(0, 0), (1, 100), (3, 60)])
    assert (ending.status, ending.has_peak) == ("peak-passed", True)
    assert travel == pytest.approx(2.0, abs=0.03)


def test_a_brittle_failure_ends_before_the_pieces_swing():
    swinging = [(0, 0), (1, 100), (1.05, -10), (1.1, 20), (2, 0)]
    assert followed(swinging)[1] < 1.05


def test_a_rising_curve_goes_on():
    assert followed([(0, 0), (1, 100), (20, 200)])[0] is None


def test_bars_get_time_to_take_over():
    breakout_then_gain = [(0, 0), (0.3, 100), (0.5, 60), (1.5, 150), (3, 200), (6, 100)]
    assert followed(breakout_then_gain)[1] < 0.5
    assert followed(breakout_then_gain, reinforced=True)[1] > 3


def test_plain_concrete_that_has_lost_a_tenth_ends_once_the_displacement_has_doubled():
    sagging, level = ([(0, 0), (0.2, 100), (0.25, left), (5, left)] for left in (85, 95))
    ending, travel = followed(sagging)
    assert (ending.status, ending.has_peak) == ("peak-passed", True)
    assert travel == pytest.approx(0.4, abs=0.05)
    assert followed(sagging, reinforced=True)[1] > 3 and followed(level)[1] > 3


def test_a_plateau_counts_as_a_failure_load():
    assert followed([(0, 0), (1, 100), (10, 100)])[0].has_peak


@pytest.mark.parametrize(
    ("last_load", "status", "has_peak"),
    [(150, "target-reached", False), (100, "target-reached", True), (70, "peak-passed", True)],
)
def test_at_the_users_target_only_a_fall_or_a_plateau_is_a_peak(last_load, status, has_peak):
    ending, travel = followed([(0, 0), (1, 100), (4, last_load)], max_displacement=4.0)
    assert (ending.status, ending.has_peak, travel) == (status, has_peak, 4.0)


def test_unloading_is_not_a_peak():
    ending, travel = followed(
        [(0, 0), (1, 100), (0.2, 10), (2, 180), (0.5, 20)], history=(1.0, 0.2, 2.0, 0.5)
    )
    assert (ending.status, ending.has_peak, travel) == ("target-reached", False, 0.5)


def test_running_out_of_steps_is_not_a_peak():
    ending = Procedure(Load(), False).ending(np.array([0, 1, 1.1]), np.array([0, 100, 95.0]), MOST_STEPS + 1)
    assert (ending.status, ending.has_peak) == ("incomplete", False)


@pytest.mark.parametrize(
    ("method", "crack", "least"),
    [
        ("relaxation", "rotating", 0.005),
        ("relaxation", "fixed", -0.005),
        ("relaxation", "rotating", -0.005),
        ("implicit", "rotating", 0.005),
        ("implicit", "fixed", -0.005),
        ("implicit", "rotating", -0.005),
    ],
)
def test_a_cracked_prism_unloads_closes_and_returns_to_its_envelope(method, crack, least):
    case = blocks.material_case({"solver.method": method, "concrete.crack": crack})
    prism = fracture.waisted_prism(16)
    cycled = blocks.solve(prism, case, {"load.history": [0.02, least, 0.03]}).curve
    straight = blocks.solve(prism, case, {"load.max_displacement": 0.03}).curve
    travel, load = cycled["displacement_mm"], cycled["load_kN"]
    bottom = np.flatnonzero(np.diff(travel) < 0)[-1] + 1
    top, peak = travel[:bottom].argmax(), load.max()
    assert (travel[top], travel[bottom], travel[-1]) == pytest.approx((0.02, least, 0.03), abs=5e-4)
    assert np.interp(0.01, travel[bottom:], load[bottom:]) == pytest.approx(load[top] / 2, abs=0.04 * peak)
    if least < 0:
        closed = 1000 * load[bottom] / travel[bottom]
        assert closed == pytest.approx(blocks.elastic_stiffness(prism, case), rel=0.05)
    assert load[-1] == pytest.approx(straight["load_kN"][-1], abs=0.02 * peak)


def test_a_linear_analysis_ignores_the_strength_or_stops_where_cracking_begins():
    case = blocks.material_case({"solver.method": "linear"})
    prism = elastic.prism(blocks.grid((100, 10, 10), (3, 1, 1)))
    far, unaimed = blocks.solve(prism, case, {"load.max_displacement": 1.0}), blocks.solve(prism, case)
    assert blocks.last_point(far) == pytest.approx((1.0, case.concrete.E), rel=1e-4)
    assert blocks.last_point(unaimed)[1] == pytest.approx(100 * case.concrete.ft, rel=1e-3)
    assert (far.status, far.peak_load_kN, far.summary["events"]) == ("target-reached", None, [])
    assert far.summary["quality"]["energy_error"] < 1e-3


@pytest.mark.parametrize(
    ("last_load", "reinforced", "has_peak"), [(85, False, True), (95, False, False), (85, True, False)]
)
def test_a_lost_equilibrium_leaves_a_peak_only_after_a_clear_fall(last_load, reinforced, has_peak):
    ending = Procedure(Load(), reinforced).ending_without_equilibrium(np.array([0, 100, last_load]), "stuck")
    assert (ending.has_peak, ending.status == "incomplete") == (has_peak, not has_peak)


@pytest.mark.parametrize(
    ("damping", "unbalanced", "load", "status", "reason"),
    [
        (0.1, 0.14, {}, "peak-passed", "fell"),
        (5.0, 0.0, {}, "incomplete", "56% of the work"),
        (0.1, 0.16, {}, "incomplete", "16% of the highest load"),
        (0.1, 0.16, {"max_displacement": 1.0}, "target-reached", "16% of the highest load"),
    ],
)
def test_a_peak_made_by_damping_or_inertia_is_none(damping, unbalanced, load, status, reason):
    columns = {
        "load_kN": [0, 9, 5],
        "external_J": [0, 9, 20],
        "damping_J": [0, damping, 9],
        "kinetic_J": [0] * 3,
    }
    curve = {name: np.array(values, float) for name, values in columns.items()}
    procedure = Procedure(Load(**load), False)
    ending = procedure.unless_dynamic(Ending("peak-passed", "fell", True), curve, unbalanced)
    assert (ending.status, ending.has_peak) == (status, status == "peak-passed")
    assert reason in ending.reason


def test_drag_is_not_taken_for_stiffness_when_the_first_crack_comes_very_early():
    """A sharp corner cracks at a tiny load, so that the run sets out where the load is mostly drag."""
    case = blocks.material_case({})
    model = assemble(fracture.waisted_prism(16), case).model
    solver = Relaxation(model)
    response = elastic_response(model, 1e-3)
    solver.pace.reach = response.general_limit * response.travel
    solver.pace.highest_load = response.general_limit * response.load
    solver._set_out(response._replace(first_limit=1e-3 * response.first_limit), np.inf)
    elastic_frequency, solver.pace.dashing = solver.pace.frequency, False
    while model.travel < 0.5 * solver.pace.reach:
        solver.advance(np.inf)
        assert solver.pace.frequency <= elastic_frequency
    assert model.load == pytest.approx(model.travel * response.load / response.travel, rel=0.06)


@pytest.mark.parametrize(
    ("last_load", "load", "has_peak"), [(50, {}, True), (90, {}, False), (50, {"history": [1, 0]}, False)]
)
def test_a_collapse_leaves_a_peak_only_after_a_clear_fall(last_load, load, has_peak):
    procedure, loads = Procedure(Load(**load), True), np.array([0, 100, last_load])
    ending = procedure.ending_without_equilibrium(loads, "why", collapsed=True)
    assert ending.has_peak == has_peak and ending.reason.endswith("why")
