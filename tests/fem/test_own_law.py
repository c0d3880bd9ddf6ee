"""A law of concrete is one file and one entry. The file is the example of the manual, as printed."""

import re
from pathlib import Path

import numpy as np
import pytest

from anchorsim.case.concrete import CONCRETE_LAWS
from anchorsim.validation.experiments import blocks, elastic

MANUAL = Path(__file__).parents[2] / "docs/how-to/extending.md"


@pytest.fixture(scope="module", autouse=True)
def registered(tmp_path_factory):
    folder, examples = tmp_path_factory.mktemp("law"), MANUAL.read_text("utf-8")
    (source,) = (code for code in re.findall(r"```python\n(.*?)```", examples, re.S) if "LAW = " in code)
    (folder / "damage_of_the_manual.py").write_text(source, "utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        patch.setitem(CONCRETE_LAWS, "damage", "damage_of_the_manual")
        yield


def test_it_softens_exponentially_and_remembers(point_of, concrete):
    point, cracking = point_of(20.0, model="damage"), concrete.ft / concrete.E
    for opening in np.linspace(0, 0.1, 20):
        stress, strain = concrete.ft * np.exp(-opening * concrete.ft / concrete.Gf), cracking + opening / 20
        assert point.stress(yy=strain)[1] == pytest.approx(stress, rel=1e-4)
    assert point.stress(yy=strain / 2)[1] == pytest.approx(stress / 2, rel=1e-4)


@pytest.mark.parametrize("method", ["relaxation", "implicit"])
def test_both_solvers_run_it(method):
    case = blocks.material_case({"concrete.model": "damage", "solver.method": method, "solver.rate": 0.2})
    result = blocks.solve(elastic.prism(blocks.grid((20, 20, 20), (1, 1, 1))), case)
    assert 1000 * result.peak_load_kN / 20**2 == pytest.approx(case.concrete.ft, rel=0.01)
    assert result.curve["cracking_J"][-1] > 0


def test_a_state_keeps_what_it_writes_before_it_turns_inelastic(point_of):
    point = point_of(100.0, model="damage")
    point.stress(xx=1e-5, xy=2e-5)
    state, records = point.model.state(), {name: raw.copy() for name, raw in point.model.records().items()}
    assert not point.model.arrays.points["inelastic"].any()
    point.stress(yy=1e-3, yz=1e-3)
    point.model.restore(state)
    assert all(np.array_equal(raw, records[name]) for name, raw in point.model.records().items())
