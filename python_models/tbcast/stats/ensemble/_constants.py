"""What the ensemble has learned from real series. benchmarks/tune_ensemble.py chooses it."""

from typing import NamedTuple


class Constants(NamedTuple):
    """On the scale of log rates, by the year. A persistence is what is left after a year."""

    # The usual change in a crude rate, and how far a series' own may be from it.
    drift: float = -0.021
    drift_of_deaths: float = -0.055
    drift_sd: float = 0.027
    # The usual size of a year's departure from the trend, and the spread of its logarithm.
    volatility: float = 0.055
    volatility_sd: float = 0.5
    # How much the drift changes and lasts, in steady and in turning members.
    steady_turn_sd: float = 0.003
    steady_persistence: float = 0.985
    turning_turn_sd: float = 0.03
    turning_persistence: float = 0.85
    rise_persistence: float = 0.88
    # Degrees of freedom of a year's error, and how much of a sudden fall or rise will pass.
    break_df: float = 2.5
    fall_passing_share: float = 0.85
    rise_passing_share: float = 0.4
    shock_persistence: float = 0.46
    # The tails: in proportion to a series' own error, and for events that any series may meet.
    tail_share: float = 0.09
    dip_sd: float = 0.047
    surge_sd: float = 0.025

    cell_step_sd: float = 0.04
    cell_noise_sd: float = 0.032
    cell_volatility_sd: float = 0.53
    cell_persistence: float = 0.88
    slope_sd: float = 0.019
    slope_age_correlation: float = 0.342
    slope_sex_correlation: float = 0.531
    cell_widening: float = 1.385
