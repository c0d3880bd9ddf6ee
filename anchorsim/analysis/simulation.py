"""`simulate`: mesh, solve, and keep the result folder readable all the while."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from anchorsim.analysis.preloading import preloading
from anchorsim.analysis.presenting import present
from anchorsim.analysis.procedure import Ending
from anchorsim.analysis.progress import Progress
from anchorsim.analysis.provenance import changes, provenance
from anchorsim.case import Case, CaseLike, load_case, resolved_toml
from anchorsim.errors import InputError
from anchorsim.results import storage
from anchorsim.results.folder import claim, write_atomically
from anchorsim.results.result import Result
from anchorsim.text import as_path, json_text

if TYPE_CHECKING:
    from anchorsim.analysis.run import Run

CHECKPOINT_SECONDS = 4.0
_CHECKPOINT_COST = 0.03  # most share of the time that checkpoints may take


class Interrupted(KeyboardInterrupt):
    """Ctrl-C. What had been computed is in `result`, and in the folder if there is one."""

    def __init__(self, result: Result) -> None:
        super().__init__("the run was interrupted")
        self.result = result


class NotStored(OSError):
    """The folder could not be written. The numbers are in `result`."""

    def __init__(self, result: Result, folder: Path, cause: OSError) -> None:
        super().__init__(f"{folder}: the result could not be stored ({cause.strerror or cause})")
        self.result = result


def simulate(
    case: CaseLike,
    out: str | Path | None = None,
    *,
    pictures: bool = True,
    resume: bool = False,
    allow_scripts: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Mesh the case's specimen and load it past its peak.

    With `out`, write the result folder, with `pictures` and the report unless told otherwise. `resume` goes
    on from the folder's last checkpoint, or starts again if the case's files or the solver have changed.
    `allow_scripts` lets a .geo file run commands.
    """
    case, progress = load_case(case), progress or Progress()
    if out is None:
        if resume:
            raise InputError("resume: there is nothing to go on from without a folder; name it with `out`")
        return _solve(_prepare(case, allow_scripts, progress, pictures=False), None, progress)
    folder = as_path(out, "out")
    with claim(folder, "run"):
        record = provenance(case)  # before the run, during which the files may be edited
        resume = resume and _is_current(case, folder, record, progress)
        result = storage.open_result(folder) if resume else None
        if result is None or result.status == "incomplete":
            run = _prepare(case, allow_scripts, progress, pictures=pictures)
            if not (resume and _taken_up(run, folder, progress)):
                _begin(run, case, folder, record)
            result = _solve(run, folder, progress)
            del run  # the series and the pictures need its memory
        elif _renew_comparisons(case, result, folder):
            pictures = pictures or (folder / "report.html").exists()
        elif (folder / ("report.html" if pictures else "series.pvd")).exists():
            return result
        try:
            progress.stage("Writing the results")
            present(result, folder, pictures)
        except KeyboardInterrupt:
            raise Interrupted(result) from None
        return result


def _is_current(case: Case, folder: Path, record: dict[str, str], progress: Progress) -> bool:
    """Whether the folder holds a run of this case, made from these files by this solver."""
    if not (folder / "result.json").exists():
        return False
    stored = folder / "case.toml"
    if not stored.is_file() or stored.read_bytes() != resolved_toml(case).encode():
        raise InputError(
            f"{folder}: this is the result of another case; resume with {stored}, or leave out --resume"
        )
    if changed := changes(folder, record):
        progress.stage(f"Changed since the stored run: {', '.join(changed)}; starting from the beginning")
    return not changed


def _renew_comparisons(case: Case, result: Result, folder: Path) -> bool:
    """Whether the formulas, or the validation behind `trust`, now say something else. They cost no run."""
    from anchorsim.analysis.summary import model_comparisons
    from anchorsim.trust import assess

    summary, stored = result.summary, json_text(result.summary)
    mode = None if result.peak_load_kN is None else summary["failure_mode"]
    summary["models"] = model_comparisons(case, summary["events"])
    summary["trust"] = assess(case, result.mesh, mode).as_json()
    if json_text(summary) == stored:
        return False
    storage.save_summary(result, folder)
    return True


def _prepare(case: Case, allow_scripts: bool, progress: Progress, *, pictures: bool) -> "Run":
    if case.measured:
        from anchorsim.analysis.measured import measurement

        measurement(case, None)  # refuses a faulty curve before the run, not after it
    # gmsh and numba load late, so that a wrong folder or geometry is refused without the wait for them.
    from anchorsim.analysis.meshing import build_interruptibly
    from anchorsim.specimens.building import estimate_elements

    progress.stage("Meshing")
    # SciPy must not load in two threads at once. After the estimate, a built-in specimen has the parts
    # that its geometry needs; an own mesh, which counts as no elements, asks for them all along.
    with preloading(solver=estimate_elements(case) > 0, pictures=pictures):
        specimen = build_interruptibly(case, allow_scripts)
    progress.stage(f"Setting up {len(specimen.tetrahedra):,} elements")

    from anchorsim.analysis.assembly import assemble
    from anchorsim.analysis.run import Run
    from anchorsim.fem.compilation.decorators import announcing_compilation

    with announcing_compilation(progress.compiling):
        return Run(case, assemble(specimen, case))


def _taken_up(run: "Run", folder: Path, progress: Progress) -> bool:
    """Whether the folder had a checkpoint of this run. Starting again gives the same answer, only later."""
    with suppress(InputError):
        if run.restore(storage.load_arrays(folder / storage.CHECKPOINT)):
            progress.stage(f"Going on from {run.position[0]:.3f} mm")
            return True
    progress.stage("No checkpoint fits this run; starting from the beginning")
    return False


def _begin(run: "Run", case: Case, folder: Path, record: dict[str, str]) -> None:
    storage.clear(folder)
    try:
        write_atomically(folder / "case.toml", resolved_toml(case))
        storage.save(run.result(), folder)
        write_atomically(folder / storage.PROVENANCE, json_text(record))
    except OSError as cause:
        raise InputError(
            f"{folder}: cannot be written ({cause.strerror or cause}); make room, or name another with --out"
        ) from None


def _solve(run: "Run", folder: Path | None, progress: Progress) -> Result:
    due = time.monotonic() + CHECKPOINT_SECONDS
    with _deferred_interrupt() as interrupted:
        progress.stage("Loading")
        while run.ending is None and not interrupted.is_set():
            run.advance()
            progress.loading(*run.position)
            if folder and run.ending is None and (began := time.monotonic()) >= due:
                with suppress(OSError):  # the disk may have room again at the end
                    _store(run, run.result(), folder)
                now = time.monotonic()
                due = now + max(CHECKPOINT_SECONDS, (now - began) / _CHECKPOINT_COST)
        result = run.result(run.ending or Ending("incomplete", "the run was interrupted"))
        if folder:
            try:
                _store(run, result, folder)
            except OSError as cause:
                raise NotStored(result, folder, cause) from None
    result = replace(result, folder=folder)
    if run.ending is None:
        raise Interrupted(result)
    return result


def _store(run: "Run", result: Result, folder: Path) -> None:
    storage.save(result, folder)
    if run.ending is not None:
        (folder / storage.CHECKPOINT).unlink(missing_ok=True)
    elif run.started:
        storage.save_arrays(folder / storage.CHECKPOINT, run.state())


@contextmanager
def _deferred_interrupt() -> Iterator[threading.Event]:
    """Turn Ctrl-C or a polite kill into a flag that is read between steps. A second one acts at once."""
    interrupted = threading.Event()
    in_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if in_main else ()

    def restore() -> None:
        for number, handler in before.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)

    def defer(*_: object) -> None:
        interrupted.set()
        restore()

    before = {number: signal.getsignal(number) for number in numbers}
    for number in numbers:
        signal.signal(number, defer)
    try:
        yield interrupted
    finally:
        restore()
