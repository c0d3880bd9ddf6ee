"""The quick way through the nearly linear range must leave no trace in a result."""

import numpy as np
import pytest

import anchorsim
from anchorsim.analysis.assembly import assemble
from anchorsim.analysis.run import Run
from anchorsim.fem.solvers import relaxation
from anchorsim.resources import shipped
from anchorsim.results import storage
from anchorsim.specimens import build


def stud(**keys):
    return anchorsim.load_case(shipped("cases") / "headed_stud.toml", {"mesh.size": 28} | keys)


@pytest.fixture(scope="module")
def specimen():
    return build(stud())


def ended(run):
    while run.ending is None:
        run.advance()
    return run.result()


def solved(specimen, **keys):
    case = stud(**keys)
    return ended(Run(case, assemble(specimen, case)))


@pytest.fixture(scope="module")
def dashed(specimen):
    return solved(specimen)


@pytest.mark.parametrize("rate", [1, 3])
def test_the_peak_is_that_of_a_slow_run_and_comes_sooner(specimen, monkeypatch, rate):
    quick = solved(specimen, **{"solver.rate": rate})
    monkeypatch.setattr(relaxation, "DASH", 1.0)
    slow = solved(specimen, **{"solver.rate": rate})
    assert quick.peak_load_kN == pytest.approx(slow.peak_load_kN, rel=0.01)
    assert quick.summary["steps"] < slow.summary["steps"]
    rising = slice(1, quick.curve["load_kN"].argmax())
    there = np.interp(quick.curve["displacement_mm"], slow.curve["displacement_mm"], slow.curve["load_kN"])
    assert quick.curve["load_kN"][rising] == pytest.approx(there[rising], abs=0.01 * slow.peak_load_kN)


def test_a_brittle_peak_is_not_overrun(monkeypatch):
    """Three dowels in a row break out while their load still looks linear to a quick machine."""
    keys = {"specimen.rows": 3, "specimen.embedment": 340, "specimen.height": 700}
    case = anchorsim.load_case(shipped("cases") / "dowel_study" / "wall.toml", keys)
    wall = build(case)
    quick = ended(Run(case, assemble(wall, case)))
    monkeypatch.setattr(relaxation, "DASH", 1.0)
    assert quick.peak_load_kN == pytest.approx(ended(Run(case, assemble(wall, case))).peak_load_kN, rel=0.01)


def test_a_beam_whose_cracks_compete_early_runs_as_without_a_dash(monkeypatch):
    keys = {"specimen.parameters.size": 45, "load.max_displacement": 1.0}
    case = anchorsim.load_case(shipped("cases") / "mechanics" / "beam_leonhardt_5.toml", keys)
    beam = build(case)
    quick = ended(Run(case, assemble(beam, case))).curve
    monkeypatch.setattr(relaxation, "DASH", 1.0)
    slow = ended(Run(case, assemble(beam, case))).curve
    assert np.array_equal(quick["load_kN"], slow["load_kN"]) and quick["step"][-1] > slow["step"][-1]


def test_what_was_taken_back_is_in_neither_the_curve_nor_the_frames(dashed):
    curve = dashed.curve
    rising = slice(curve["load_kN"].argmax() + 1)
    assert (np.diff(curve["displacement_mm"][rising]) > 0).all() and (np.diff(curve["step"]) > 0).all()
    travel = dict(zip(curve["step"], curve["displacement_mm"], strict=True))
    assert all(travel[frame.step] == frame.travel for frame in dashed.frames)
    area = np.trapezoid(curve["load_kN"][rising], curve["displacement_mm"][rising])
    assert curve["external_J"][rising][-1] == pytest.approx(area, rel=0.01)


def test_a_target_in_the_linear_range_is_not_overrun(specimen):
    result = solved(specimen, **{"load.max_displacement": 0.02})
    assert result.curve["displacement_mm"].max() == pytest.approx(0.02, rel=0.02)


def test_a_checkpoint_from_just_before_the_turn_can_still_go_back(specimen, dashed, tmp_path):
    case = stud()
    first, second = (Run(case, assemble(specimen, case)) for _ in range(2))
    first.advance()
    furthest = 0.0
    while first.position[0] > furthest:
        furthest, state = first.position[0], first.state()
        first.advance()
    assert first.ending is None and first.position[0] < furthest / 1.2
    storage.save_arrays(tmp_path / "state.npz", state)
    assert second.restore(storage.load_arrays(tmp_path / "state.npz"))
    resumed = ended(second)
    assert all(np.array_equal(column, resumed.curve[name]) for name, column in dashed.curve.items())


@pytest.mark.parametrize("law", ["fracture-plastic", "cdpm2"])
def test_points_that_have_cracked_since_a_state_was_taken_are_whole_again(specimen, law):
    model = assemble(specimen, stud(**{"concrete.model": law})).model

    def load():
        model.run(300, speed=3e-4, damping=0.05)
        model.catch_up()
        return np.count_nonzero(model.arrays.points["inelastic"])

    early = load()
    state, records = model.state(), {name: raw.copy() for name, raw in model.records().items()}
    assert load() > early > 0
    model.restore(state)
    assert all(np.array_equal(raw, records[name]) for name, raw in model.records().items())
