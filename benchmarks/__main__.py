"""The benchmark's command line."""

import argparse
import datetime
import sys
import time
from dataclasses import asdict, replace
from pathlib import Path

import psutil
from rich.console import Console
from rich.table import Table
from rich.text import Text

from benchmarks import commands, curves, growth, large, limit, rate, reading, report, shipped, whole_run
from benchmarks.peers import comparison
from benchmarks.settings import ROOT, Settings

# The longest comes last, so that Ctrl-C costs the least.
PARTS = {
    "commands": commands.measure,
    "reading": reading.measure,
    "curves": curves.measure,
    "limit": limit.measure,
    "whole-run": whole_run.measure,
    "growth": growth.measure,
    "peers": comparison.measure,
    "reinforced": shipped.measure_reinforced,
    "large": large.measure,
    "shipped": shipped.measure_all,
    "rate": rate.measure,
}
USUAL_PARTS = [name for name in PARTS if name not in ("shipped", "rate")]


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description="Measure anchorsim's speed targets.")
    add = parser.add_argument
    add(
        "parts",
        nargs="*",
        metavar="PART",
        help=f"any of {', '.join(PARTS)} (default: all but shipped and rate)",
    )
    add("--out", type=Path, metavar="DIR", help="the output folder (default: results/benchmarks)")
    add("--smoke", action="store_true", help="tiny meshes and no verdicts, to see that all parts work")
    add(
        "--publish",
        action="store_true",
        help="also write each finished part into docs/reference/performance.md",
    )
    add("--run-minutes", type=float, metavar="M", help="stop each run of reinforced and large early")
    add("--no-limit", action="store_true", help="stop no run at a time limit")
    add("--peer-elements", type=int, metavar="N", help="size of the peers' mesh (default: that of the case)")
    add(
        "--peer-seconds", type=float, metavar="S", default=comparison.TIME_LIMIT, help="limit of a peer's run"
    )
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.parts if name not in PARTS]:
        parser.error(f"there is no part {unknown[0]!r}; choose from {', '.join(PARTS)}")
    if arguments.peer_elements is not None and arguments.peer_elements < 1_000:
        parser.error("--peer-elements must be at least 1000")
    if not arguments.peer_seconds > 0:
        parser.error("--peer-seconds must be positive; --no-limit lifts the limit")
    if arguments.run_minutes is not None and not arguments.run_minutes > 0:
        parser.error("--run-minutes must be positive")
    if arguments.publish and arguments.smoke:
        parser.error("the figures of --smoke mean nothing; leave out --smoke or --publish")
    return arguments


def _stolen_seconds() -> float:
    """Per core. Only Linux counts the time that a virtual machine waits for its host."""
    return getattr(psutil.cpu_times(), "steal", 0.0) / psutil.cpu_count()


def _measure(name: str, settings: Settings, folder: Path, parts: list[report.Part]) -> None:
    part: report.Part = {
        "name": name,
        "date": datetime.date.today().isoformat(),
        "machine": report.machine(),
        "busy_before": psutil.cpu_percent(0.5) / 100,
        "settings": asdict(settings),
        "complete": False,
        "rows": [],
    }
    parts.append(part)
    began, stolen = time.perf_counter(), _stolen_seconds()
    print(f"Measuring {name}", file=sys.stderr)
    for row in PARTS[name](settings):
        if settings.smoke and row.verdict in ("met", "missed"):
            row = replace(row, verdict="open")
        print(f"  {row.name}: {row.measured}", file=sys.stderr)
        part["rows"].append(asdict(row))
        report.store(part, folder, list(PARTS))
    seconds = time.perf_counter() - began
    part.update(complete=True, seconds=seconds, stolen=(_stolen_seconds() - stolen) / seconds)
    report.store(part, folder, list(PARTS))


def _print(parts: list[report.Part], folder: Path) -> None:
    table = Table(*report.HEADINGS, caption=Text(report.machine()))
    for part in parts:
        for row in part["rows"]:
            table.add_row(*(Text(cell.replace("`", "")) for cell in report.cells(row)))
        table.add_section()
    Console().print(table)
    print(f"The table is in {folder / 'benchmarks.md'}, with each part's figures as JSON beside it.")


def main() -> int:
    """Exit code 0 if all was measured, met or missed; 1 if a measurement failed or was interrupted."""
    arguments = _arguments()
    settings = Settings(
        arguments.smoke,
        not arguments.no_limit,
        arguments.peer_elements,
        arguments.peer_seconds,
        arguments.run_minutes,
    )
    folder = arguments.out or ROOT / "results" / ("benchmarks-smoke" if settings.smoke else "benchmarks")
    parts: list[report.Part] = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in dict.fromkeys(arguments.parts or USUAL_PARTS):
            _measure(name, settings, folder, parts)
            if arguments.publish:
                report.publish(parts[-1], ROOT / "docs" / "reference" / "performance.md")
    except KeyboardInterrupt:
        print("Interrupted. What was measured is kept.", file=sys.stderr)
    except OSError as error:
        print(f"{error.filename or folder}: {error.strerror}", file=sys.stderr)
        return 2
    _print(parts, folder)
    sound = all(
        part["complete"] and all(row["verdict"] != "failed" for row in part["rows"]) for part in parts
    )
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())
