"""Runs anchorsim and the peers in turn on each problem, and compares their times to past the peak."""

import math
import tempfile
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from statistics import median
from typing import Literal

from benchmarks.peers import oofem_run, opensees_run, own
from benchmarks.peers.curve import highest, past_the_peak
from benchmarks.processes import Record, run_worker
from benchmarks.rows import Row, Verdict, failed, judged
from benchmarks.settings import MAIN_CASES, SMOKE_ELEMENTS, Settings

# The faster peer comes first, because the other need not run for longer.
PEERS = {"OpenSees": ("openseespy", opensees_run.solve), "OOFEM": ("oofem", oofem_run.solve)}
TIME_LIMIT = 3_600.0
LEAST_RATIO = 50
_START_UP = 2.0  # seconds of a peer's process that are not timed
_OWN_TIME_LIMIT = 600.0
_SMOKE_LIMIT = 30.0


@dataclass(frozen=True)
class Attempt:
    """Unless the peak was passed, `seconds` is less than the program would need."""

    ending: Literal["passed", "stopped", "broke off"]
    seconds: float
    curve: list[Record]
    remark: str = ""

    def __str__(self) -> str:
        reached = "no step done"
        if self.curve:
            top = highest(self.curve)
            reached = f"{top['load_kN']:.0f} kN at {top['travel_mm']:.2f} mm"
        if self.ending == "passed":
            said = f"{self.seconds:.1f} s; peak {reached}"
        else:
            said = f"{self.ending} after {self.seconds:.0f} s, not past the peak; so far {reached}"
        return f"{said} ({self.remark})" if self.remark else said


def measure(settings: Settings) -> Iterator[Row]:
    elements = SMOKE_ELEMENTS if settings.smoke else settings.peer_elements
    for name in MAIN_CASES:
        yield from _problem(
            settings, name, elements, min(settings.peer_seconds, _SMOKE_LIMIT if settings.smoke else math.inf)
        )


def _problem(settings: Settings, name: str, elements: int | None, limit: float) -> Iterator[Row]:
    """A peer is stopped once it is the slower one."""
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder) / "problem.npz")
        outcome = run_worker(
            own.solve, settings.limit(_OWN_TIME_LIMIT), name=name, elements=elements, problem_file=file
        )
        times = [past["seconds"] for run in outcome.records if (past := past_the_peak(run["curve"]))]
        if outcome.problem or not times:
            yield failed(f"anchorsim, {name}", outcome.problem or "the load did not fall after its peak")
            return
        data = outcome.records[-1]
        title = f"{name}, {data['elements']:,} elements"
        spread = f"median of {len(times)} runs of {min(times):.1f} to {max(times):.1f} s"
        ours = Attempt("passed", median(times), data["curve"], spread)
        yield Row(f"anchorsim, {title}", str(ours), data=data | asdict(ours))
        attempts: dict[str, Attempt] = {}
        for peer, (package, _) in PEERS.items():
            try:
                label = f"{peer} {version(package)}, {title}"
            except PackageNotFoundError:
                yield Row(peer, "not installed: `pip install -r benchmarks/requirements.txt`", verdict="open")
                if peer == "OpenSees":  # the target names it, so no other peer can meet that alone
                    attempts[peer] = Attempt("broke off", 0.0, [])
                continue
            attempt = _attempt(peer, settings.limit(limit), file, highest(ours.curve)["travel_mm"])
            attempts[peer] = attempt
            yield Row(label, str(attempt), data=asdict(attempt))
            if attempt.ending == "passed":
                limit = min(limit, attempt.seconds + _START_UP)
    yield ratio_row(f"Against the fastest peer that ran, {title}", ours.seconds, attempts)


def _attempt(peer: str, limit: float | None, problem_file: str, peak_travel: float) -> Attempt:
    started = time.time()
    outcome = run_worker(PEERS[peer][1], limit, problem_file=problem_file, peak_travel=peak_travel)
    curve = [record for record in outcome.records if "load_kN" in record]
    notes = {key: value for record in outcome.records for key, value in record.items()}
    if past := past_the_peak(curve):
        return Attempt("passed", past["seconds"], curve, notes.get("remark", ""))
    seconds = started + outcome.seconds - notes["began"] if "began" in notes else 0.0
    if outcome.timed_out:
        return Attempt("stopped", seconds, curve, notes.get("remark", ""))
    return Attempt("broke off", seconds, curve, outcome.problem or "all its steps were taken")


def ratio_row(name: str, own_seconds: float, attempts: dict[str, Attempt]) -> Row:
    """A stopped peer gives a lower bound. One that broke off might have been faster."""
    target = f"at least {LEAST_RATIO} times faster"
    timed = {peer: attempt for peer, attempt in attempts.items() if attempt.ending != "broke off"}
    if not timed:
        return Row(name, "no peer gave a time", target, "open")
    peer, fastest = min(timed.items(), key=lambda item: item[1].seconds)
    ratio, exact = fastest.seconds / own_seconds, fastest.ending == "passed"
    beaten = any(one.ending == "passed" and one.seconds < LEAST_RATIO * own_seconds for one in timed.values())
    decided = beaten or (ratio >= LEAST_RATIO and len(timed) == len(attempts))
    verdict: Verdict = judged(not beaten) if decided else "open"
    measured = f"{'' if exact else 'more than '}{ratio:.1f} times ({peer})"
    return Row(name, measured, target, verdict, {"ratio": ratio, "is_lower_bound": not exact})
