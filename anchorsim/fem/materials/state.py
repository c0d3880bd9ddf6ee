"""What every batch of material points holds, whatever its law."""

import math

import numpy as np

from anchorsim.fem.compilation.decorators import Record, inlined
from anchorsim.fem.compilation.lanes import Lanes, Triple, lane_fields, load
from anchorsim.fem.tensors import applied, dot

CONCRETE, STEEL, ELASTIC_STEEL = 0, 1, 2

_FIELDS = lane_fields(
    volume=(),
    extent=6,  # see `band_width`
    extent_is_exact=(),  # 1 once it has been fitted to the domain's first crack
    mirrored=3,  # 1 if the domain touches a symmetry plane normal to x, y, z
    stress=6,  # as last observed
    inelastic_strain=6,  # all that the stress does not account for,
    inelastic_work=(),  # and the work done on it, per volume
    # A law keeps these, from which results are drawn.
    plastic_strain=6,
    equivalent_plastic_strain=(),
    plastic_work=(),
    crack_width=(),  # of the widest crack,
    crack_normal=3,  # and its direction
)
# A law sets `inelastic` once any point of the batch has left the elastic range. The rest fills a cache line.
POINTS = np.dtype([("material", "i4"), ("inelastic", "i4"), ("spare", "i4", 14), *_FIELDS.descr])
# Those that stay zero until a law writes them.
LOADED_FIELDS = tuple(
    name for name in POINTS.names or () if name not in ("material", "volume", "extent", "mirrored", "stress")
)


@inlined
def _sixteenth_power(x: Lanes) -> Lanes:
    for _ in range(4):
        x = x * x
    return x


@inlined
def band_width(points: Record, normal: Triple) -> Lanes:
    """The domain's extent along `normal`. A crack along a symmetry plane shares its band with its image."""
    along = _sixteenth_power(normal[0]), _sixteenth_power(normal[1]), _sixteenth_power(normal[2])
    extent = math.sqrt(dot(normal, applied(load(points.extent), normal)))
    return extent * (1.0 + dot(load(points.mirrored), along))


def by_point(field: np.ndarray) -> np.ndarray:
    """A field of all batches, with one row for each lane."""
    return np.moveaxis(field, -1, 1).reshape(-1, *field.shape[1:-1])
