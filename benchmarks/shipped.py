"""The shipped cases as they are: the reinforced wall from the command line, and all as in a study."""

import json
import tempfile
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks.processes import run_command, run_worker
from benchmarks.rows import Row, Verdict, failed, judged, size_row
from benchmarks.settings import CASES, ROOT, Settings

if TYPE_CHECKING:
    from anchorsim.validation.records import RunSummary
    from anchorsim.validation.suites import SuiteRun

MOST_MINUTES = 10
PLAIN_MINUTES = 1
REINFORCED_WALL_MINUTES = 1
MOST_BYTES = 3e9
SMOKE_RATE = 10.0
SMOKE = {"mesh.size": 45, "solver.rate": SMOKE_RATE}
_RUNS = ROOT / "results" / "validation"
_COMPILE_LIMIT = 300.0


def measure_reinforced(settings: Settings) -> Iterator[Row]:
    if problem := run_worker(compile_kernels, settings.limit(_COMPILE_LIMIT)).problem:
        yield failed("Compiling the kernels", problem)
        return
    with tempfile.TemporaryDirectory() as folder:
        yield from _run(settings, CASES["reinforced wall"], Path(folder), REINFORCED_WALL_MINUTES)


def measure_all(settings: Settings) -> Iterator[Row]:
    """Shares its runs with `anchorsim validate`, which makes most of them."""
    from anchorsim.validation.suites import SuiteRun

    cases = ROOT / "cases"
    names = [
        path.relative_to(cases).as_posix() for path in sorted(cases.rglob("*.toml")) if _is_simulated(path)
    ]
    names, keys = (names[:1], SMOKE) if settings.smoke else (names, {})
    for name, run in summaries({name: SuiteRun(case=name, set=keys) for name in names}).items():
        yield failed(name, run) if isinstance(run, str) else _cost(name, run)


def summaries(wanted: Mapping[str, "SuiteRun"]) -> dict[str, "RunSummary | str"]:
    """Makes the runs that the validation's folder lacks. One that fails gives its error."""
    from anchorsim.results.folder import claim
    from anchorsim.validation.records import Record
    from anchorsim.validation.running import completed, on_this_machine, queue
    from anchorsim.validation.runs import plan

    runs = {name: plan(run) for name, run in wanted.items()}
    with claim(_RUNS, kind="validation"):
        records = completed(queue({"benchmarks": runs}), _RUNS, on_this_machine(), lambda message: None)
    if None in records.values():
        raise KeyboardInterrupt  # `completed` has caught it, and kept what was done
    found = {name: records[run.job.id] if run.job else run for name, run in runs.items()}
    return {name: one.summary if isinstance(one, Record) else one.error for name, one in found.items()}


def _cost(name: str, run: "RunSummary") -> Row:
    minutes = MOST_MINUTES if run.bars else PLAIN_MINUTES
    load = f"peak {run.peak_load_kN:,.1f} kN" if run.peak_load_kN else f"{run.status}, no peak"
    measured = f"{run.cpu_seconds:.0f} s, {run.memory_GB:.1f} GB; {run.elements:,} elements, {load}"
    met = run.cpu_seconds <= 60 * minutes and 1e9 * run.memory_GB <= MOST_BYTES and run.status != "incomplete"
    target = f"{minutes} min, {MOST_BYTES / 1e9:g} GB"
    return Row(name.removesuffix(".toml"), measured, target, judged(met), run.model_dump())


def _is_simulated(path: Path) -> bool:
    tables = tomllib.loads(path.read_text(encoding="utf-8"))
    return "specimen" in tables and "design" not in tables


def compile_kernels() -> Iterator[dict[str, object]]:
    from benchmarks.specimens import warm_up

    warm_up()
    yield {}


def _run(settings: Settings, path: Path, folder: Path, minutes: int) -> Iterator[Row]:
    name, target = f"`run` with pictures, {path.stem}", f"at most {minutes} min"
    keys = [f"--set={key}={value}" for key, value in SMOKE.items() if settings.smoke]
    arguments = "run", path, "--out", folder, "--json", *keys
    outcome = run_command(arguments, settings.long_limit(60 * MOST_MINUTES))
    if outcome.timed_out:
        yield stopped(name, outcome.seconds, highest_load(folder), target, 60 * minutes)
    elif outcome.problem:
        yield failed(name, outcome.problem)
    else:
        summary = json.loads(outcome.output)
        data = {key: summary[key] for key in ("status", "elements", "steps", "solve_seconds", "peak_load_kN")}
        load = f"peak {peak:.0f} kN" if (peak := data["peak_load_kN"]) else f"no peak, {highest_load(folder)}"
        measured = f"{outcome.seconds:.0f} s; {data['elements']:,} elements, {load}"
        verdict = judged(outcome.seconds <= 60 * minutes)
        yield Row(name, measured, target, verdict, data | {"seconds": outcome.seconds})
        yield size_row(f"Memory of that run, {path.stem}", outcome.peak_bytes, MOST_BYTES)


def stopped(name: str, seconds: float, reached: str, target: str, most_seconds: float) -> Row:
    """A run that was stopped before its target's time decides nothing."""
    verdict: Verdict = "missed" if seconds >= most_seconds else "open"
    return Row(
        name, f"stopped after {seconds / 60:.1f} min, {reached}", target, verdict, {"seconds": seconds}
    )


def highest_load(folder: Path) -> str:
    """From the last checkpoint, if the run was stopped."""
    stored = folder / "result.json"
    if not stored.exists():
        return "no load reached"
    return f"reached {json.loads(stored.read_text(encoding='utf-8'))['highest_load_kN']:.0f} kN"
