"""Poisson draws. They are most of a forecast's time, and NumPy's take several times as long."""

import numpy as np

from tbcast._numeric import Floats, kernel

_LANES = 64
# Above this mean, the expansion of the quantile is within a few thousandths of a count.
_LARGE = 30.0


def draw_counts(means: Floats, rng: np.random.Generator) -> Floats:
    """Draw a count for each mean, in the means' own type. A missing mean gives a missing count."""
    counts = np.array(means, order="C")
    _replace_by_counts(counts.reshape(-1), rng)
    return counts


@kernel
def _replace_by_counts(values: Floats, rng: np.random.Generator) -> None:
    mean, left, term, count = np.zeros(_LANES), np.zeros(_LANES), np.zeros(_LANES), np.zeros(_LANES)
    for first in range(0, len(values), _LANES):
        block = values[first : first + _LANES]
        lanes, largest = len(block), 0.0
        for i in range(lanes):
            own = np.float64(block[i])
            if own <= _LARGE:
                mean[i], term[i], count[i] = own, np.exp(-own), 0.0
                left[i], largest = rng.random(), max(largest, own)
            else:
                # The Cornish-Fisher expansion, with its correction for continuity.
                z, sd = rng.standard_normal(), np.sqrt(own)
                quantile = own + sd * z + (z * z + 2) / 6 - z * (z * z + 2) / (72 * sd)
                mean[i], term[i], left[i], count[i] = 0.0, 0.0, -1.0, np.floor(abs(quantile))
        # Invert the distribution in all lanes at once. The bound only guards against rounding.
        for k in range(1, int(largest + 8 * np.sqrt(largest)) + 12):
            going, inverse = 0, 1 / k
            for i in range(lanes):
                left[i] -= term[i]
                term[i] *= mean[i] * inverse
                count[i] += left[i] > 0
                going += left[i] > 0
            if not going:
                break
        for i in range(lanes):
            block[i] = count[i]
