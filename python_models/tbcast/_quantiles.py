"""Exact quantiles of draws, without sorting them.

A histogram shows which few draws lie near each wanted rank, and only those are searched. Sorting
would be the largest cost of a forecast, and NumPy's speed at it varies fivefold between processors.
"""

import numpy as np
from numpy.typing import ArrayLike

from tbcast._numeric import Floats, Ints, kernel

_MOST_BINS = 2048


def quantiles(draws: Floats, probabilities: ArrayLike) -> Floats:
    """Give linear quantiles over the last axis, in its place. NaN counts as infinite."""
    rows = draws.reshape(-1, draws.shape[-1])
    rows = np.ascontiguousarray(rows, np.float32 if rows.dtype == np.float32 else np.float64)
    positions = np.asarray(probabilities, dtype=float) * (rows.shape[1] - 1)
    found = _at_positions(rows, positions)
    return found.reshape(*draws.shape[:-1], len(positions))


@kernel
def _at_positions(rows: Floats, positions: Floats) -> Floats:
    size = rows.shape[1]
    found = np.empty((len(rows), len(positions)))
    bins = np.empty(size, np.uint32)
    starts = np.empty(min(size // 4 + 3, _MOST_BINS) + 1, np.int32)
    next_place = np.empty(len(starts), np.int32)
    gathered = np.empty(size, rows.dtype)
    for row in range(len(rows)):
        values = rows[row]
        _count(values, bins, starts)
        next_place[:] = -1
        for position in positions:
            for rank in (int(position), int(np.ceil(position))):
                wanted = _bin_of(starts, rank)
                next_place[wanted] = starts[wanted]
        for i in range(size):
            place = next_place[bins[i]]
            if place >= 0:
                gathered[place] = np.inf if np.isnan(values[i]) else values[i]
                next_place[bins[i]] = place + 1
        for column, position in enumerate(positions):
            below = np.float64(_select(gathered, starts, int(position)))
            above = _select(gathered, starts, int(np.ceil(position)))
            found[row, column] = below + (above - below) * (position % 1)
    return found


@kernel
def _count(values: Floats, bins: Ints, starts: Ints) -> None:
    """Fill in each value's bin, and the rank at which each bin starts.

    The bits of a positive float rise as its logarithm does, so long tails still spread over the
    bins. All that is not positive goes in the first.
    """
    as_floats = bins.view(np.float32)
    for i in range(len(values)):
        as_floats[i] = np.inf if np.isnan(values[i]) else values[i] if values[i] > 0 else 0
    low, high = np.uint32(0x7FFFFFFF), np.uint32(0)
    for i in range(len(bins)):
        low = min(low, np.uint32(bins[i] - 1))  # zero wraps round, and is left out
        high = max(high, bins[i])
    shift = 0
    while (np.int64(high) - np.int64(low)) >> shift >= len(starts) - 2:
        shift += 1
    for i in range(len(bins)):
        bins[i] = (np.uint32(bins[i] - low) >> shift) + 1 if bins[i] else 0
    starts[:] = 0
    for i in range(len(bins)):
        starts[bins[i] + 1] += 1
    for i in range(1, len(starts)):
        starts[i] += starts[i - 1]


@kernel
def _bin_of(starts: Ints, rank: int) -> int:
    return int(np.searchsorted(starts, rank, side="right")) - 1


@kernel
def _select(gathered: Floats, starts: Ints, rank: int) -> float:
    """Give the value of a rank, by quickselect within its bin."""
    own = _bin_of(starts, rank)
    near, rank = gathered[starts[own] : starts[own + 1]], rank - starts[own]
    # Small counts fill a bin with one value.
    others = 0
    for i in range(len(near)):
        others += near[i] != near[0]
    first, last = 0, len(near) - 1
    while others and first < last:
        pivot, left, right = near[rank], first, last
        while left <= right:
            while near[left] < pivot:
                left += 1
            while pivot < near[right]:
                right -= 1
            if left <= right:
                near[left], near[right] = near[right], near[left]
                left, right = left + 1, right - 1
        if right < rank:
            first = left
        if rank < left:
            last = right
    return float(near[rank])
