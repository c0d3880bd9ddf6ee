"""What the kernels are handed, and how they walk through it."""

from typing import NamedTuple

import numpy as np

from anchorsim.arrays import Floats, Integers, Vector
from anchorsim.fem.compilation.decorators import inlined
from anchorsim.fem.tensors import added

Index = int | np.uint64  # unsigned, compiled code need not look for a negative one

BLOCK = 128
ZERO = (0.0, 0.0, 0.0)


class Arrays(NamedTuple):
    """All that the kernels touch, flat because numba's threads take no nested tuples.

    Nodes of the solid come first, then those of bars.
    """

    chunk_start: Integers  # the fields of a Layout
    slot_start: Integers
    slot_node: Integers
    slot_origin: Integers
    node_slot_start: Integers
    node_slot: Integers
    row_start: Integers
    row_slot: Integers
    row_gradient: Floats
    slot_displacement: Floats  # (slots, 4), in single precision
    slot_force: Floats
    points: np.ndarray  # by batch
    history: np.ndarray  # by batch of concrete; those come first
    links: np.ndarray
    link_start: Integers  # the links' weights, by link
    link_node: Integers
    link_weight: Floats
    node_start: Integers  # and by node
    node_link: Integers
    node_weight: Floats
    grid_start: Integers  # the weights of the grids' corners, by the node or corner that follows them,
    grid_corner: Integers
    grid_weight: Floats
    corner_start: Integers  # and by corner: first those of its nodes, in a later row those of finer corners
    corner_follower: Integers
    corner_weight: Floats
    mobility: Floats  # (nodes + corners, 3): 1 / mass, or 0 where a node is held
    momentum: Floats  # likewise
    corner_velocity: Floats
    moment: Floats  # the masses times the displacement from rest
    applied: Floats  # (nodes, 3) forces that do not change
    displacement: Floats
    velocity: Floats
    force: Floats  # internal less applied
    drag: Floats  # the force of damping
    link_forces: Floats
    damped: Floats  # energy that damping has taken, by block
    task_counters: Integers  # made anew for each batch of steps


class Step(NamedTuple):
    """What is the same for all nodes in a batch of steps."""

    steps: int  # zero evaluates the forces and moves nothing
    drive: float  # displacement of the loading machine before the first step
    speed: float  # its advance per step
    damping: float
    growth: float  # per step, of the motion that is not damped: that in proportion to the displacement
    linear: bool  # keeps the solids elastic
    threads: int = 1


@inlined
def blocks_of(count: int) -> int:
    return (count + BLOCK - 1) // BLOCK


@inlined
def rows_in(block: int, count: int) -> range:
    return range(np.uint64(block * BLOCK), np.uint64(min((block + 1) * BLOCK, count)))


@inlined
def weighted_sum(
    total: Vector, start: Integers, index: Integers, weight: Floats, row: Index, of: Floats
) -> Vector:
    for entry in range(start[row], start[row + np.uint64(1)]):
        other = index[entry]
        total = added(total, weight[entry], (of[other, 0], of[other, 1], of[other, 2]))
    return total
