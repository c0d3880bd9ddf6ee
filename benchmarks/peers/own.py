"""anchorsim's side of the comparison. It also writes the problem that the peers solve."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks.processes import Record

if TYPE_CHECKING:
    from anchorsim.case import Case
    from anchorsim.specimens.specimen import Specimen

REPEATS = 5  # seconds are easily disturbed, where a peer's minutes are not
FRICTION = 0.05  # with the default, OpenSees diverges on the wall at its fastest settings


def solve(name: str, elements: int | None, problem_file: str) -> Iterator[Record]:
    from anchorsim.analysis.assembly import assemble
    from benchmarks.peers.problem import translate
    from benchmarks.specimens import meshed, warm_up

    warm_up()
    case, specimen = meshed(name, elements, {"contact.friction": FRICTION})
    translate(assemble(specimen, case), case).save(Path(problem_file))
    for _ in range(REPEATS):
        yield _timed(case, specimen)


def _timed(case: "Case", specimen: "Specimen") -> Record:
    from anchorsim.analysis.assembly import assemble
    from anchorsim.analysis.run import Run

    began, curve = time.perf_counter(), []
    assembly = assemble(specimen, case)
    run = Run(case, assembly)
    while run.ending is None:  # to its own end, so that an early dip cannot pass for the peak
        run.advance()
        travel, load, _ = map(float, run.position)
        curve = [point for point in curve if point["travel_mm"] < travel]  # the end of a dash goes back
        curve.append({"seconds": time.perf_counter() - began, "travel_mm": travel, "load_kN": load})
    if not run.ending.has_peak:
        raise SystemExit(f"the run found no peak: {run.ending.reason}")
    return {
        "elements": len(specimen.tetrahedra),
        "mesh_size_mm": case.mesh.size,
        "threads": assembly.model.threads,
        "curve": curve,
    }
