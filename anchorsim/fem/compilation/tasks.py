"""Shares numbered tasks among the threads.

Each thread has a run of neighbouring tasks, so that it finds its part of the mesh in its own cache in the
next step. One that is done takes tasks from the far end of another's run: cracks make some tasks dear, and
other programs make some cores slow.
"""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from anchorsim.arrays import Integers
from anchorsim.fem.compilation.decorators import inlined

_TAKEN, _FROM_THE_FRONT, _FROM_THE_BACK = range(3)
_APART = 16  # counters, so that no two threads' own share a cache line


def task_counters(threads: int) -> Integers:
    return np.zeros(threads * _APART, np.int64)


@intrinsic
def _counted(typing: Any, counters: Any, index: Any) -> Any:
    """Gives counters[index] and adds one to it, without another thread coming between."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        at = builder.gep(context.make_array(counters)(context, builder, values[0]).data, [values[1]])
        return builder.atomic_rmw("add", at, context.get_constant(types.int64, 1), "monotonic")

    return types.int64(counters, types.int64), generate


@inlined
def open_tasks(counters: Integers, threads: int) -> None:
    for first in range(0, threads * _APART, _APART):
        counters[first + _TAKEN] = counters[first + _FROM_THE_FRONT] = counters[first + _FROM_THE_BACK] = 0


@inlined
def next_task(counters: Integers, thread: int, threads: int, tasks: int) -> int:
    """One that no thread has had since `open_tasks`, or -1."""
    for turn in range(threads):
        owner = (thread + turn) % threads
        first, end, own = owner * tasks // threads, (owner + 1) * tasks // threads, owner * _APART
        if _counted(counters, own + _TAKEN) < end - first:
            if turn == 0:
                return first + _counted(counters, own + _FROM_THE_FRONT)
            return end - 1 - _counted(counters, own + _FROM_THE_BACK)
    return -1
