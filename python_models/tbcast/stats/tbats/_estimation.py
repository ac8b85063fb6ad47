"""Maximum likelihood for one TBATS structure, as Numba kernels."""

import numpy as np

from tbcast._numeric import Floats, Ints, kernel
from tbcast.stats.tbats._filter import LAMBDA, PHI, is_admissible, run_filter

_INADMISSIBLE = 1e300
# Rows of the scratch array that has one column for each time.
_Z, _MEANS, _LOG_Y = range(3)


@kernel
def _seed_weights(y: Floats, parameters: Floats, harmonics: Floats, p: int, q: int) -> Floats:
    """Give the matrix that turns the errors from a zero seed into the least-squares seed."""
    size = 2 + 2 * len(harmonics)
    effects = np.zeros((size, len(y)))
    zeros = y * 0
    for i in range(size):
        if i != 1 or parameters[PHI] > 0:
            state = np.zeros(size + p + q)
            state[i] = 1
            run_filter(zeros, parameters, harmonics, p, q, state, effects[i])
    # Gram-Schmidt, then back-substitution: the pseudo-inverse, without the normal equations.
    triangle = np.zeros((size, size))
    for i in range(size):
        for t in range(len(y)):
            effects[i, t] = 0.0 if np.isnan(y[t]) else effects[i, t]
        for j in range(i + 1):
            for t in range(len(y)):
                triangle[j, i] += effects[j, t] * effects[i, t]
            if j < i:
                for t in range(len(y)):
                    effects[i, t] -= triangle[j, i] * effects[j, t]
        triangle[i, i] = np.sqrt(triangle[i, i]) if triangle[i, i] > 1e-12 else np.inf
        for t in range(len(y)):
            effects[i, t] /= triangle[i, i]
    for i in range(size - 1, -1, -1):
        for t in range(len(y)):
            for j in range(i + 1, size):
                effects[i, t] -= triangle[i, j] * effects[j, t]
            effects[i, t] /= triangle[i, i]
    return effects


@kernel
def _find_seed(
    rows: Floats,
    anchor: Floats,
    weights: Floats,
    harmonics: Floats,
    p: int,
    q: int,
    seed: Floats,
) -> None:
    seed.fill(0)
    run_filter(rows[_Z], anchor, harmonics, p, q, seed, rows[_MEANS])
    seed.fill(0)
    for i in range(len(weights)):
        for t in range(rows.shape[1]):
            if not np.isnan(rows[_Z, t]):
                seed[i] += weights[i, t] * (rows[_Z, t] - rows[_MEANS, t])


@kernel
def _next_point(simplex: Floats, worst: int, reach: float, point: Floats) -> None:
    """Move from the centre of the other vertices, by `reach` times the way to the worst."""
    for j in range(simplex.shape[1]):
        centre = -simplex[worst, j]
        for vertex in range(len(simplex)):
            centre += simplex[vertex, j]
        centre /= len(simplex) - 1
        point[j] = centre + reach * (simplex[worst, j] - centre)


@kernel
def _minimise(
    y: Floats, parameters: Floats, free: Ints, steps: Floats, harmonics: Floats, p: int, q: int
) -> tuple[float, Floats]:
    """Minimise -2 log likelihood over `parameters[free]`, in place; give it with the seed states.

    The seeds are those of least squares at the starting parameters, on the current Box-Cox scale.
    This is Nelder and Mead's method: SciPy's spends far longer on a step than the filter does.
    """
    anchor, size = parameters.copy(), len(free)
    weights = _seed_weights(y, anchor, harmonics, p, q)
    seed = np.zeros(len(weights) + p + q)
    state, work = seed.copy(), np.zeros((2, len(seed) + 3))
    rows = np.zeros((3, len(y)))
    observed, log_sum, floor = 0, 0.0, 1e-300
    for t in range(len(y)):
        rows[_Z, t], rows[_LOG_Y, t] = y[t], np.log(y[t])
        if not np.isnan(y[t]):
            observed += 1
            log_sum += rows[_LOG_Y, t] if free[0] == LAMBDA else 0.0
            floor += 1e-20 * y[t] ** 2  # an exact fit would have an infinite likelihood
    _find_seed(rows, anchor, weights, harmonics, p, q, seed)

    def loss(point: Floats) -> float:
        for j in range(size):
            parameters[free[j]] = point[j]
            if free[j] == PHI and not 0.8 <= point[j] <= 1:
                return _INADMISSIBLE
        power = parameters[LAMBDA]
        if not 0 < power <= 1 or not is_admissible(parameters, harmonics, p, q, work):
            return _INADMISSIBLE
        if free[0] == LAMBDA:
            for t in range(len(y)):
                rows[_Z, t] = np.expm1(power * rows[_LOG_Y, t]) / power
            _find_seed(rows, anchor, weights, harmonics, p, q, seed)
        for j in range(len(seed)):
            state[j] = seed[j]
        squares = run_filter(rows[_Z], parameters, harmonics, p, q, state, rows[_MEANS])
        return float(observed * np.log(squares + floor) - 2 * (power - 1) * log_sum)

    simplex, values = np.empty((size + 1, size)), np.empty(size + 1)
    reflected, other = np.empty(size), np.empty(size)
    for vertex in range(size + 1):
        for j in range(size):
            simplex[vertex, j] = anchor[free[j]] + (steps[j] if j + 1 == vertex else 0.0)
    is_stale, best = True, 0
    for _ in range(400 * size):
        if is_stale:
            for vertex in range(size + 1):
                values[vertex] = loss(simplex[vertex])
            is_stale = False
        best, worst, second = int(values.argmin()), int(values.argmax()), -np.inf
        if values[worst] - values[best] < 1e-4:
            break
        for vertex in range(size + 1):
            second = max(second, values[vertex] if vertex != worst else -np.inf)
        _next_point(simplex, worst, -1.0, reflected)
        value, chosen = loss(reflected), reflected
        if value < values[best] or value >= second:
            inwards = -0.5 if value < values[worst] else 0.5
            _next_point(simplex, worst, -2.0 if value < values[best] else inwards, other)
            other_value = loss(other)
            if other_value < value:
                value, chosen = other_value, other
        is_stale = value >= values[worst]
        for j in range(size):
            if is_stale:
                for vertex in range(size + 1):
                    simplex[vertex, j] = (simplex[vertex, j] + simplex[best, j]) / 2
            else:
                simplex[worst, j], values[worst] = chosen[j], value
    return loss(simplex[best]), seed


@kernel
def estimate(
    y: Floats, parameters: Floats, free: Ints, steps: Floats, harmonics: Floats, p: int, q: int
) -> tuple[float, Floats]:
    """Minimise twice: the second pass renews the seed states at the first one's estimates."""
    _minimise(y, parameters, free, steps, harmonics, p, q)
    return _minimise(y, parameters, free, steps, harmonics, p, q)
