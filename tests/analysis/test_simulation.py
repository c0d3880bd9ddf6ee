"""`simulate`: whatever stops a run, its folder stays readable and the run can go on to the same answer."""

import errno
import os
import signal
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

import anchorsim
from anchorsim.analysis import simulation, summary
from anchorsim.analysis.convergence import uncertainty
from anchorsim.analysis.progress import Progress
from anchorsim.analysis.simulation import Interrupted, NotStored, simulate
from anchorsim.fem.model import DiscreteModel
from anchorsim.fem.solvers.elastic import NoEquilibrium
from anchorsim.fem.solvers.relaxation import Relaxation
from anchorsim.resources import shipped

SMALL = {"mesh.size": 50, "solver.rate": 4}


def stud(**keys):
    return anchorsim.load_case(shipped("cases") / "headed_stud.toml", SMALL | keys)


@pytest.fixture(scope="module")
def reference():
    return simulate(stud())


class At(Progress):
    """Does something at one point of the curve."""

    def __init__(self, point=0, action=None):
        self.point, self.action, self.points = point, action, 0

    def loading(self, *_):
        self.points += 1
        if self.points == self.point:
            self.action()


def ctrl_c():
    signal.raise_signal(signal.SIGINT)


def stopped(case, folder, point=20, **options):
    with pytest.raises(Interrupted) as stop:
        simulate(case, folder, pictures=False, progress=At(point, ctrl_c), **options)
    return stop.value.result


def assert_same(result, other):
    assert result.summary | {"solve_seconds": 0} == other.summary | {"solve_seconds": 0}
    assert all(np.array_equal(column, other.curve[name]) for name, column in result.curve.items())
    assert all(np.array_equal(a.stress, b.stress) for a, b in zip(result.frames, other.frames, strict=True))


def test_the_folder_holds_what_was_returned(tmp_path, reference):
    folder = tmp_path / "Versuch für Dübel"
    assert_same(simulate(stud(), folder, pictures=False), reference)
    stored = anchorsim.open_result(folder)
    assert stored.peak_load_kN == reference.peak_load_kN
    assert stored.curve["load_kN"] == pytest.approx(reference.curve["load_kN"], rel=1e-8)
    files = [entry.get("file") for entry in ElementTree.parse(folder / "series.pvd").iter("DataSet")]
    assert len(files) == len(reference.frames)
    last = meshio.read(folder / files[-1]).point_data["crack_width"]
    assert np.array_equal(last[: len(reference.mesh.points)], reference.frames[-1].crack_width)
    assert not (folder / "data" / "checkpoint.npz").exists()


def test_the_model_is_freed_before_the_pictures_need_its_memory(tmp_path, monkeypatch):
    models, allocate = weakref.WeakSet(), DiscreteModel._allocate
    monkeypatch.setattr(DiscreteModel, "_allocate", lambda *given: models.add(given[0]) or allocate(*given))
    alive = []
    monkeypatch.setattr(simulation, "present", lambda *_: alive.append(len(models)))
    simulate(stud(), tmp_path, progress=At(1, lambda: alive.append(len(models))))
    assert alive == [1, 0]


def test_the_work_is_accounted_for():
    result = simulate(stud(**{"mesh.size": 30, "solver.rate": 1}))
    curve = result.curve
    area = np.trapezoid(curve["load_kN"], curve["displacement_mm"])
    assert curve["external_J"][-1] == pytest.approx(area, rel=0.01)
    assert result.summary["quality"]["energy_error"] < 0.1


@pytest.mark.parametrize(
    "keys",
    [{}, {"solver.method": "implicit", "load.max_displacement": 0.2}, {"load.history": [0.1, 0.02, 0.15]}],
)
def test_ctrl_c_twice_over_and_resume_give_the_same_answer(tmp_path, keys):
    case, handler = stud(**keys), signal.getsignal(signal.SIGINT)
    whole = simulate(case, progress=(everything := At()))
    third = everything.points // 3
    so_far = stopped(case, tmp_path, third)
    stored = anchorsim.open_result(tmp_path)
    assert (stored.status, stored.peak_load_kN) == ("incomplete", None)
    assert stored.curve["step"].tolist() == so_far.curve["step"].tolist() != [0]
    assert signal.getsignal(signal.SIGINT) is handler
    stopped(case, tmp_path, third, resume=True)
    counter = At()
    assert_same(simulate(case, tmp_path, pictures=False, resume=True, progress=counter), whole)
    assert counter.points == everything.points - 2 * third


def test_a_run_that_is_stopped_after_its_highest_load_has_no_peak(tmp_path, reference):
    simulate(stud(), progress=(everything := At()))
    result = stopped(stud(), tmp_path, everything.points - 1)
    assert result.summary["highest_load_kN"] == reference.peak_load_kN
    assert result.peak_load_kN is None
    assert all(model["ratio"] is None for model in result.summary["models"])


def test_a_second_ctrl_c_acts_at_once(tmp_path, request):
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores Ctrl-C
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, inherited))
    with pytest.raises(KeyboardInterrupt) as stop:
        simulate(stud(), tmp_path, progress=At(3, lambda: (ctrl_c(), ctrl_c())))
    assert not isinstance(stop.value, Interrupted)
    assert anchorsim.open_result(tmp_path).status == "incomplete"


def test_a_damaged_checkpoint_costs_only_time(tmp_path, reference):
    stopped(stud(), tmp_path)
    (tmp_path / "data" / "checkpoint.npz").write_bytes(b"PK")
    assert_same(simulate(stud(), tmp_path, pictures=False, resume=True), reference)


def test_another_cases_folder_or_checkpoint_is_not_resumed(tmp_path, reference):
    stopped(stud(**{"concrete.fc": 50}), tmp_path)
    with pytest.raises(anchorsim.InputError, match="another case"):
        simulate(stud(), tmp_path, resume=True)
    (tmp_path / "result.json").unlink()
    assert_same(simulate(stud(), tmp_path, pictures=False, resume=True), reference)


def test_a_full_disk_keeps_the_last_checkpoint_and_returns_the_numbers(tmp_path, monkeypatch, reference):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(simulation, "CHECKPOINT_SECONDS", 0.0)
        with pytest.raises(NotStored, match="No space") as stop:
            simulate(stud(), tmp_path, progress=At(5, lambda: patch.setattr(os, "fsync", full)))
    assert_same(stop.value.result, reference)
    stored = anchorsim.open_result(tmp_path)
    assert stored.status == "incomplete" and stored.frames
    assert not list(tmp_path.rglob("*.partial"))
    assert_same(simulate(stud(), tmp_path, pictures=False, resume=True), reference)


def test_a_solver_that_gives_up_leaves_an_incomplete_result(tmp_path, monkeypatch):
    def diverge(*_):
        raise NoEquilibrium("the steps became unstable")

    progress = At(20, lambda: monkeypatch.setattr(Relaxation, "advance", diverge))
    simulate(stud(), tmp_path, pictures=False, progress=progress)
    stored = anchorsim.open_result(tmp_path)
    assert (stored.status, stored.peak_load_kN) == ("incomplete", None)
    assert "There is no failure load: the steps became unstable." in stored.summary["warnings"]


def test_a_new_run_replaces_only_its_own_files(tmp_path):
    simulate(stud(), tmp_path, pictures=False)
    (tmp_path / "notes.txt").write_text("mine")
    result = simulate(stud(**{"solver.method": "linear"}), tmp_path, pictures=False)
    assert (tmp_path / "notes.txt").read_text() == "mine"
    assert len(list(tmp_path.glob("data/frame-*"))) == len(list(tmp_path.glob("vtk/*"))) == len(result.frames)


def test_two_runs_cannot_share_a_folder_and_the_first_goes_on(tmp_path, reference):
    running, refused = threading.Event(), threading.Event()
    waiting = At(3, lambda: (running.set(), refused.wait(60)))
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(simulate, stud(), tmp_path, pictures=False, progress=waiting)
        assert running.wait(120)
        try:
            with pytest.raises(anchorsim.InputError, match="another anchorsim is writing"):
                simulate(stud(), tmp_path)
        finally:
            refused.set()
        assert_same(first.result(), reference)


def test_a_curve_too_short_for_annex_b_is_no_error():
    assert summary._annex_b({"slip_mm": np.array([0, 1.0]), "load_kN": np.array([0, 5.0])}) is None


def runs(peaks, elements=(1, 2, 3, 2)):
    return [{"peak_load_kN": peak, "elements": count} for peak, count in zip(peaks, elements, strict=True)]


def test_the_uncertainty_joins_the_mesh_and_the_rate():
    assert uncertainty(100, runs([104, 100, 99, 98.5])) == {"mesh_kN": 4, "rate_kN": 3, "uncertainty_kN": 5}


@pytest.mark.parametrize("made", [runs([104, 100, None, 98.5]), runs([100, 100, 100, 98.5], (2, 2, 2, 2))])
def test_a_missing_peak_or_an_unchanged_mesh_gives_no_uncertainty(made):
    assert uncertainty(100, made) == {"mesh_kN": None, "rate_kN": 3, "uncertainty_kN": None}
