"""Simulated counties, of the size and shape of China's."""

from pathlib import Path

import numpy as np
import pandas as pd

from tbcast.example import PLACES, true_tb_rates

YEARS, LAST_OBSERVED = np.arange(2006, 2041), 2020
_STARTS = np.arange(0, 85, 5)
_BANDS = [f"{start}-{start + 4}" for start in _STARTS[:-1]] + ["80+"]


def write_counties(folder: Path, count: int) -> Path:
    """Write 15 years of cases in 17 bands, and populations to 2040."""
    rng, shape = np.random.default_rng(0), (count, 1, 1, 1)
    years = (YEARS - YEARS[0])[:, None, None]
    pyramid = np.exp(-((_STARTS / (62 + 0.4 * years)) ** 4)) * np.ones((2, 1))
    people = np.round(rng.lognormal(np.log(15_000), 0.7, shape) * pyramid) + 50
    usual = true_tb_rates(PLACES[0], 2008)[:, _STARTS + 2] * rng.lognormal(0.3, 0.4, shape)
    shocks = rng.normal(rng.normal(-0.04, 0.02, shape), 0.04, (count, len(YEARS), 1, 1))
    cases = rng.poisson(people * usual * np.exp(shocks.cumsum(axis=1)))
    names = [f"Simulated {number:04}" for number in range(count)]
    cells = pd.MultiIndex.from_product(
        [names, YEARS, ["female", "male"], _BANDS], names=["location", "year", "sex", "age"]
    )
    rows = pd.DataFrame({"cases": cases.ravel(), "population": people.ravel().astype(int)}, cells)
    past = cells.get_level_values("year") <= LAST_OBSERVED
    folder.mkdir(parents=True)
    rows.cases[past].to_csv(folder / "notifications.csv")
    rows.population[past].to_csv(folder / "population.csv")
    rows.population[~past].to_csv(folder / "population_projection.csv")
    return folder
