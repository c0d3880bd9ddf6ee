"""The entry point of the kernels, which shares their work among the threads."""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np

from anchorsim.fem.compilation.decorators import KERNEL_DIGEST, entry_point, kernel
from anchorsim.fem.compilation.tasks import next_task, open_tasks
from anchorsim.fem.kernels.arrays import Arrays, Step, blocks_of
from anchorsim.fem.kernels.forces import link_forces, solid_forces
from anchorsim.fem.kernels.motion import collect_from_nodes, move, move_grids, push
from anchorsim.fem.materials.steel import Steel

_FORCES, _PUSH, _COLLECT, _MOVE = range(4)  # the phases of a step, between which the threads meet


@kernel
def _work(
    model: Arrays, concrete: Any, steel: Steel, step: Step, index: int, phase: int, thread: Any
) -> None:
    """One thread's part in a phase of the step with that index."""
    threads, nodes, links = step.threads, blocks_of(len(model.force)), blocks_of(len(model.links))
    tasks = (len(model.chunk_start) - 1, nodes, blocks_of(len(model.corner_velocity)), nodes)[phase]
    if phase == _FORCES:
        for block in range(thread * links // threads, (thread + 1) * links // threads):
            link_forces(model, step.drive + index * step.speed, block)
    for _ in range(tasks):
        task = next_task(model.task_counters, thread, threads, tasks)
        if task < 0:
            break
        if phase == _FORCES:
            solid_forces(model, concrete, steel, step.linear, index >= step.steps - 1, task)
        elif phase == _PUSH:
            push(model, step.damping, step.growth / (1.0 + index * step.growth), step.steps > 0, task)
        elif phase == _COLLECT:
            collect_from_nodes(model, task)
        else:
            move(model, task)


@cache
def stepper(parameters: type) -> Callable[[Arrays, Any, Steel, Step], None]:
    """The steps for the law with this class of parameters. Each law is compiled and cached on its own."""
    digest = KERNEL_DIGEST + hashlib.sha256(Path(inspect.getfile(parameters)).read_bytes()).hexdigest()

    def advance(model: Arrays, concrete: Any, steel: Steel, step: Step) -> None:
        """Take `step.steps` steps."""
        if len(digest) == 0:
            return
        for index in range(max(step.steps, 1)):
            for phase in range(_MOVE + 1 if step.steps > 0 else _PUSH + 1):
                if phase == _MOVE:
                    move_grids(model)
                open_tasks(model.task_counters, step.threads)
                for thread in numba.prange(step.threads):
                    _work(model, concrete, steel, step, index, phase, np.int64(thread))

    advance.__qualname__ = f"advance_{parameters.__module__.replace('.', '_')}"
    return entry_point(advance)
