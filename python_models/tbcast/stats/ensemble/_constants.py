"""What the ensemble has learned from real series. benchmarks/tune_ensemble.py chooses it."""

from typing import NamedTuple


class Constants(NamedTuple):
    """On the scale of log rates, by the year. A persistence is what is left after a year."""

    # The usual change in a crude rate, and how far a series' own may be from it.
    drift: float = -0.0213
    drift_of_deaths: float = -0.0493
    drift_sd: float = 0.0334
    # The usual size of a year's departure from the trend, and the spread of its logarithm.
    volatility: float = 0.0524
    volatility_sd: float = 0.5346
    # How much the drift changes and lasts, in each kind of member.
    steady_turn_sd: float = 0.0028
    steady_persistence: float = 0.9881
    bending_turn_sd: float = 0.0058
    bending_persistence: float = 0.9584
    turning_turn_sd: float = 0.0334
    turning_persistence: float = 0.8627
    rise_persistence: float = 0.829
    # Degrees of freedom of a year's error, and how much of a sudden fall or rise will pass.
    break_df: float = 1.816
    fall_passing_share: float = 0.8815
    rise_passing_share: float = 0.3797
    shock_persistence: float = 0.4755
    # The tails: in proportion to a series' own error, and for events that any series may meet.
    tail_share: float = 0.0882
    dip_sd: float = 0.0466
    surge_sd: float = 0.0371

    cell_step_sd: float = 0.05
    cell_noise_sd: float = 0.0247
    cell_volatility_sd: float = 0.4635
    cell_persistence: float = 0.8852
    slope_sd: float = 0.0162
    slope_age_correlation: float = 0.3565
    slope_sex_correlation: float = 0.5637
    cell_widening: float = 1.1556
