"""The sharing of tasks, with threads that are played one call at a time."""

import numba
import numpy as np
import pytest

from anchorsim.fem.compilation.tasks import next_task, open_tasks, task_counters


@numba.njit
def served(counters, askers, threads, tasks):
    open_tasks(counters, threads)
    return [next_task(counters, thread, threads, tasks) for thread in askers]


@pytest.mark.parametrize("threads", [1, 2, 3, 8])
def test_every_task_is_given_once_whoever_asks(threads):
    random, counters = np.random.default_rng(threads), task_counters(threads)
    for tasks in range(30):
        askers = random.choice(threads, tasks + 5, p=random.dirichlet([0.5] * threads))
        given = served(counters, askers, threads, tasks)
        assert sorted(given[:tasks]) == list(range(tasks)) and given[tasks:] == [-1] * 5


def test_a_thread_keeps_to_its_own_run_and_then_helps_from_the_far_end():
    assert served(task_counters(2), np.array([1, 0, 0, 0, 0, 1, 0]), 2, 6) == [3, 0, 1, 2, 5, 4, -1]
