"""Does the speed cost accuracy? The peaks of the 14 specimens and of Koob's walls at half the rate."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from benchmarks.rows import Row, failed, judged
from benchmarks.settings import Settings
from benchmarks.shipped import SMOKE, summaries

if TYPE_CHECKING:
    from anchorsim.validation.suites import SuiteRun

MOST_CHANGE = 0.02
SUITES = "mechanics", "walls"
NEAR_RATES = 0.98, 1.02  # these change the lag by next to nothing, and so show a peak's noise


def measure(settings: Settings) -> Iterator[Row]:
    """Shares its runs with `anchorsim validate`."""
    runs = _validated_runs()
    if settings.smoke:
        runs = {"Stud": runs["Stud"].model_copy(update={"set": SMOKE})}
    usual, slow = _peaks(runs, 1.0), _peaks(runs, 0.5)
    found = {name: run for name, run in runs.items() if name in usual and name in slow}
    missed = {name: run for name, run in found.items() if not is_unmoved(slow[name], usual[name])}
    near = [_peaks(missed, rate) for rate in NEAR_RATES]
    for name in runs:
        if name not in found:
            yield failed(name, "a run gave no peak")
            continue
        measured = f"{change(slow[name], usual[name])}; {usual[name]:.1f} kN at the usual rate"
        if noise := [change(peaks[name], usual[name]) for peaks in near if name in peaks]:
            measured += f"; {' and '.join(noise)} at the near rates"
        data = {
            "usual_kN": usual[name],
            "slow_kN": slow[name],
            "near_kN": [peaks.get(name) for peaks in near],
        }
        yield Row(name, measured, f"within {MOST_CHANGE:.0%}", judged(name not in missed), data)


def is_unmoved(peak: float, reference: float) -> bool:
    return abs(peak / reference - 1) <= MOST_CHANGE


def change(peak: float, reference: float) -> str:
    return f"{peak / reference - 1:+.1%}"


def _validated_runs() -> dict[str, "SuiteRun"]:
    from anchorsim.validation.suites import load_suites

    suites = load_suites()
    return {
        run: suites[name].runs[run]
        for name in SUITES
        for comparison in suites[name].comparisons
        if comparison.trust
        for run in comparison.runs
    }


def _peaks(runs: Mapping[str, "SuiteRun"], factor: float) -> dict[str, float]:
    """Of those runs that give one, at that multiple of their rate."""
    changed = {
        name: run.model_copy(
            update={"set": run.set | {"solver.rate": factor * run.set.get("solver.rate", 1)}}
        )
        for name, run in runs.items()
    }
    ended = summaries(changed).items()
    return {name: run.peak_load_kN for name, run in ended if not isinstance(run, str) and run.peak_load_kN}
