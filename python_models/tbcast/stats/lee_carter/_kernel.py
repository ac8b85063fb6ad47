"""Newton steps for many Lee-Carter fits at once.

The last axis of every array holds separate fits, so each inner loop runs on SIMD lanes.
"""

import numpy as np

from tbcast._numeric import Floats, kernel


@kernel
def _exp_of_step(step: float) -> float:
    """exp on [-1, 1] to 1e-11, as plain arithmetic: a call to libm would not vectorise."""
    x = step * 0.125
    y = 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720 + x / 5040))))))  # fmt: skip  # noqa: E501
    y *= y
    y *= y
    return y * y


@kernel
def _largest(values: Floats) -> Floats:
    largest = np.zeros(values.shape[1])
    for row in range(values.shape[0]):
        for i in range(values.shape[1]):
            largest[i] = max(largest[i], abs(values[row, i]))
    return largest


@kernel
def _step_ages(
    counts: Floats, fitted: Floats, alpha: Floats, beta: Floats, kappa: Floats, free: float
) -> float:
    years, ages, fits = counts.shape
    reach = _largest(kappa)
    step_alpha, step_beta, gain = np.empty(fits), np.empty(fits), np.zeros(fits)
    g0, g1 = np.empty(fits), np.empty(fits)
    h0, h1, h2 = np.empty(fits), np.empty(fits), np.empty(fits)
    for a in range(ages):
        for i in range(fits):
            g0[i] = g1[i] = h1[i] = 0.0
            h0[i] = h2[i] = 1e-12
        for t in range(years):
            for i in range(fits):
                mean, k = fitted[t, a, i], kappa[t, i] * free
                g0[i] += counts[t, a, i] - mean
                g1[i] += (counts[t, a, i] - mean) * k
                h0[i] += mean
                h1[i] += mean * k
                h2[i] += mean * k * k
        for i in range(fits):
            centre = h1[i] / h0[i]
            slope = (g1[i] - centre * g0[i]) / (h2[i] * (1 + 1e-9) - centre * h1[i])
            level = g0[i] / h0[i] - centre * slope
            # No log rate moves by more than 1, which keeps Newton's method from overshooting.
            shrink = 1 / max(1.0, abs(level) + abs(slope) * reach[i])
            step_alpha[i], step_beta[i] = level * shrink, slope * shrink
            gain[i] += level * g0[i] + slope * g1[i]
            alpha[a, i] += step_alpha[i]
            beta[a, i] += step_beta[i]
        for t in range(years):
            for i in range(fits):
                fitted[t, a, i] *= _exp_of_step(step_alpha[i] + step_beta[i] * kappa[t, i])
    return float(gain.max())


@kernel
def _step_years(counts: Floats, fitted: Floats, beta: Floats, kappa: Floats) -> float:
    years, ages, fits = counts.shape
    reach = _largest(beta)
    gradient, curvature, gain = np.empty(fits), np.empty(fits), np.zeros(fits)
    step = np.empty(fits)
    for t in range(years):
        for i in range(fits):
            gradient[i], curvature[i] = 0.0, 1e-12
        for a in range(ages):
            for i in range(fits):
                gradient[i] += (counts[t, a, i] - fitted[t, a, i]) * beta[a, i]
                curvature[i] += fitted[t, a, i] * beta[a, i] * beta[a, i]
        for i in range(fits):
            newton = gradient[i] / curvature[i]
            gain[i] += newton * gradient[i]
            step[i] = newton / max(1.0, abs(newton) * reach[i])
            kappa[t, i] += step[i]
        for a in range(ages):
            for i in range(fits):
                fitted[t, a, i] *= _exp_of_step(beta[a, i] * step[i])
    return float(gain.max())


@kernel
def maximise(
    counts: Floats,
    fitted: Floats,
    alpha: Floats,
    beta: Floats,
    kappa: Floats,
    free_beta: bool,
    tolerance: float,
    sweeps: int,
) -> bool:
    """Update the fits in place, and say whether all converged.

    `counts` and `fitted` are [year, age, fit], and zero where a cell has no weight.
    """
    for _ in range(sweeps):
        gain = _step_ages(counts, fitted, alpha, beta, kappa, 1.0 if free_beta else 0.0)
        if gain + _step_years(counts, fitted, beta, kappa) < tolerance:
            return True
    return False
