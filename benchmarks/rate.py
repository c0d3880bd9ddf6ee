"""Does the speed cost accuracy? The validated peaks at half the rate."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from benchmarks.rows import Row, failed, judged
from benchmarks.settings import Settings
from benchmarks.shipped import SMOKE, summaries

if TYPE_CHECKING:
    from anchorsim.validation.records import RunSummary
    from anchorsim.validation.suites import SuiteRun

MOST_CHANGE = 0.02
NEAR_RATES = 0.98, 1.02  # these change the lag by next to nothing, and so show a peak's noise
_SMOKE_RUN = "mechanics: Stud"


def measure(settings: Settings) -> Iterator[Row]:
    """Shares its runs with `anchorsim validate`."""
    runs = _validated_runs()
    if settings.smoke:
        runs = {_SMOKE_RUN: runs[_SMOKE_RUN].model_copy(update={"set": SMOKE})}
    usual, slow = _at_rate(runs, 1.0), _at_rate(runs, 0.5)
    loads, slow_loads = _loads(usual), _loads(slow)
    found = [name for name in runs if name in loads and name in slow_loads]
    missed = {name: runs[name] for name in found if not is_unmoved(slow_loads[name], loads[name])}
    near = [_loads(_at_rate(missed, rate)) for rate in NEAR_RATES]
    for name in runs:
        if name not in found:
            ended = slow[name] if name in loads else usual[name]
            yield failed(name, ended if isinstance(ended, str) else ended.stop_reason)
            continue
        measured = f"{change(slow_loads[name], loads[name])}; {loads[name]:,.1f} kN at the usual rate"
        if not (_has_peak(usual[name]) and _has_peak(slow[name])):
            measured += ", the highest load up to the prescribed displacement"
        if noise := [change(others[name], loads[name]) for others in near if name in others]:
            measured += f"; {' and '.join(noise)} at the near rates"
        data = {
            "usual_kN": loads[name],
            "slow_kN": slow_loads[name],
            "near_kN": [others.get(name) for others in near],
        }
        yield Row(name, measured, f"within {MOST_CHANGE:.0%}", judged(name not in missed), data)


def is_unmoved(peak: float, reference: float) -> bool:
    return abs(peak / reference - 1) <= MOST_CHANGE


def change(peak: float, reference: float) -> str:
    return f"{peak / reference - 1:+.1%}"


def _validated_runs() -> dict[str, "SuiteRun"]:
    """Those on which a result's statement of trust rests."""
    from anchorsim.validation.suites import load_suites

    return {
        f"{name}: {run}": suite.runs[run]
        for name, suite in load_suites().items()
        for comparison in suite.comparisons
        if comparison.trust
        for run in comparison.runs
    }


def _at_rate(runs: Mapping[str, "SuiteRun"], factor: float) -> dict[str, "RunSummary | str"]:
    return summaries(
        {
            name: run.model_copy(
                update={"set": run.set | {"solver.rate": factor * run.set.get("solver.rate", 1)}}
            )
            for name, run in runs.items()
        }
    )


def _loads(ended: Mapping[str, "RunSummary | str"]) -> dict[str, float]:
    """A run that broke down has none."""
    sound = {name: run for name, run in ended.items() if not isinstance(run, str)}
    return {
        name: load
        for name, run in sound.items()
        if run.status != "incomplete" and (load := run.peak_load_kN or run.highest_load_kN)
    }


def _has_peak(run: "RunSummary | str") -> bool:
    return not isinstance(run, str) and run.peak_load_kN is not None
