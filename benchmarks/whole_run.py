"""A whole default run, counted in sparse products: are its dear steps worth it, and is its time steady?"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median
from typing import Any
from unittest.mock import patch

from benchmarks.limit import elastic_stiffness, product_seconds
from benchmarks.processes import Record, run_worker
from benchmarks.rate import MOST_CHANGE, change, is_unmoved
from benchmarks.rows import Row, failed, judged
from benchmarks.settings import MAIN_CASES, SMOKE_ELEMENTS, Settings

REPEATS = 4
PRODUCTS = 1_000
_IMMOVABLE = 1e12
_TIME_LIMIT = 600.0


def measure(settings: Settings) -> Iterator[Row]:
    for name in MAIN_CASES:
        elements = SMOKE_ELEMENTS if settings.smoke else None
        outcome = run_worker(time_runs, settings.limit(_TIME_LIMIT), name=name, elements=elements)
        if outcome.problem:
            yield failed(f"Whole run, {name}", outcome.problem)
        else:
            yield from _rows(name, outcome.records[-1])


def _rows(name: str, data: Record) -> Iterator[Row]:
    runs, nodal = data["runs"], data["nodal"]
    seconds = [run["seconds"] for run in runs]
    products = median(seconds) / data["product_seconds"]
    for title, plain in (("With masses at the nodes alone", nodal), ("Without the dash", data["walked"])):
        peaks = runs[0]["peak_kN"], plain["peak_kN"]
        yield Row(
            f"{title}, {name}",
            f"{plain['steps']:,} steps, {plain['seconds']:.1f} s; the default's peak is {change(*peaks)}",
            f"within {MOST_CHANGE:.0%}",
            judged(is_unmoved(*peaks)),
        )
    yield Row(
        f"Whole run, {name}",
        f"{products:,.0f} products in {runs[0]['steps']:,} steps; peak {runs[0]['peak_kN']:.1f} kN",
        "fewer than the steps with masses at the nodes alone",
        judged(products < nodal["steps"]),
        data,
    )
    alone = max(run["steps_alone"] / run["steps"] for run in runs)
    yield Row(
        f"{REPEATS} such runs, {name}",
        f"{min(seconds):.1f} to {max(seconds):.1f} s; at most {alone:.0%} of the steps on one thread",
    )


def time_runs(name: str, elements: int | None) -> Iterator[Record]:
    from anchorsim.analysis.assembly import assemble
    from anchorsim.fem import masses
    from anchorsim.fem.solvers import relaxation
    from benchmarks.specimens import meshed, warm_up

    warm_up()
    case, specimen = meshed(name, elements)
    stiffness = elastic_stiffness(assemble(specimen, case))
    runs, products = [], []
    for _ in range(REPEATS):  # in turns, so that a change in the machine's speed meets both alike
        runs.append(_solved(case, specimen))
        products.append(product_seconds(stiffness, PRODUCTS))
    with patch.multiple(masses, _SOLIDS_ON_GRIDS=_IMMOVABLE, _LINKS_ON_GRIDS=_IMMOVABLE):
        nodal = _solved(case, specimen)
    with patch.object(relaxation, "DASH", 1.0):
        walked = _solved(case, specimen)
    yield {"runs": runs, "nodal": nodal, "walked": walked, "product_seconds": median(products)}


def _solved(case: Any, specimen: Any) -> Record:
    from anchorsim.analysis.assembly import assemble
    from anchorsim.analysis.run import Run
    from anchorsim.fem.compilation.threads import Throttle
    from benchmarks.specimens import steps_taken

    run, choose, alone = Run(case, assemble(specimen, case)), Throttle.threads, []

    @contextmanager
    def counted(throttle: Throttle, most: int, steps: int) -> Iterator[int]:
        with choose(throttle, most, steps) as threads:
            alone.append(steps * (threads == 1))
            yield threads

    began = time.perf_counter()
    with patch.object(Throttle, "threads", counted):
        while run.ending is None:
            run.advance()
    seconds, peak = time.perf_counter() - began, float(run.position[2])
    return {"seconds": seconds, "steps": steps_taken(run), "steps_alone": sum(alone), "peak_kN": peak}
