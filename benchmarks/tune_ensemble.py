"""Choose the ensemble's constants, and score that choice on countries that it has not seen.

The search minimises the backtest's score of approximate quantiles, which is smooth in the
constants. The reported scores come from the method's real draws.
"""

import runpy
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, special, stats
from tbcast.stats.ensemble._fit import CELL_DAMPING, DRIFT_STEP_SD, Constants, fit_ensemble
from threadpoolctl import threadpool_limits

from measure import SHARED
from tbcast._numeric import Floats
from tbcast.stats.ensemble._forecast import CELL_DF, INDEX_DF, forecast_with

BACKTEST = runpy.run_path(str(SHARED / "backtest/backtest.py"))
LEVELS = np.array(BACKTEST["QUANTILES"])
FOLDS = 5
# The search starts from round figures, and is pulled back to them a little.
START = Constants(
    -0.03, 0.03, 0.04, 0.6, 0.05, -0.15, 0.1, 0.5, 0.04, 0.8, 0.03, 0.04, 0.6, 0.015, 0.3, 0.5, 1
)  # fmt: skip
PULL = 0.003
WANTED_COVERAGE = np.array([0.94, 0.785])


@dataclass(frozen=True)
class Batch:
    """All series of one panel at one origin. The tables are [series, year, sex, age]."""

    rows: pd.DataFrame
    countries: Any
    series: Any
    years: int
    cases: Floats
    people: Floats
    baseline: list[Floats]


@cache
def load() -> tuple[pd.DataFrame, pd.DataFrame, list[Batch]]:
    rows = BACKTEST["experiments"](SHARED / "backtest/panels.csv")
    baseline = BACKTEST["read_quantiles"](SHARED / "backtest/baseline.csv.gz")
    scores = BACKTEST["judge"](baseline, BACKTEST["outcomes"](rows))
    rows["start"] = rows.age_group.str.extract(r"(\d+)")[0].astype(int)
    rows["number"] = pd.factorize(rows.series)[0]
    batches = []
    for _, part in rows.sort_values(["series", "year", "sex", "start"]).groupby(
        ["panel", "origin"]
    ):
        first = part.drop_duplicates("series")
        shape = (len(first), part.year.nunique(), 2, -1)
        years = part[~part.future].year.nunique()
        cells = part.merge(scores[[*BACKTEST["CELL"], "wis"]], how="left")
        totals = scores[(scores.level == "total") & scores.location.isin(first.location)]
        cases, people, wis = (
            cells[name].to_numpy(float).reshape(shape) for name in ("cases", "population", "wis")
        )
        by_total = totals.sort_values(["series", "year"]).wis.to_numpy().reshape(len(first), -1)
        keys = first.iso3.to_numpy(), first.number.to_numpy()
        batches.append(Batch(part, *keys, years, cases, people, [wis[:, years:], by_total]))
    return rows, baseline, batches


def approximate_quantiles(batch: Batch, constants: Constants) -> list[Floats]:
    """Give those of the cells and of the totals, by adding the parts' squared quantiles."""
    past, horizon = slice(batch.years), batch.cases.shape[1] - batch.years
    fit = fit_ensemble(batch.cases[:, past], batch.people[:, past], constants)
    index, shares, ahead = fit.index, fit.shares, np.arange(1, horizon + 1)
    loadings = index.loadings(horizon)
    common = np.einsum("nhi,nij,nhj->nh", loadings, index.covariance, loadings)
    common += index.step_variance[:, None] * ahead + constants.surprise_sd**2
    common += DRIFT_STEP_SD**2 * np.cumsum(ahead**2)
    walked = np.cumsum(CELL_DAMPING ** (ahead - 1))[:, None, None]
    own = shares.slope_variance[:, None] * shares.travel(horizon) ** 2
    own += shares.step_variance[:, None] * walked + shares.noise_variance[:, None]
    normal = stats.norm.ppf(LEVELS)
    of_total = common[..., None] * stats.t.ppf(LEVELS, INDEX_DF) ** 2
    of_cell = own[..., None] * (constants.cell_widening * stats.t.ppf(LEVELS, CELL_DF)) ** 2
    of_cell += shares.level_variance[:, None, ..., None] * normal**2 + of_total[:, :, None, None]
    expected = fit.median_departures(horizon) * batch.people[:, batch.years :]
    expected *= np.exp(index.median(horizon))[..., None, None]

    def with_poisson(mean: Floats, squared: Floats) -> Floats:
        both = squared + normal**2 / (mean[..., None] + 0.3) + 1e-12
        weight, shift = np.sqrt(squared / both), np.sign(normal) * np.sqrt(both)
        factor = weight * np.exp(shift) + (1 - weight) * np.maximum(1 + shift / 2, 0) ** 2
        return np.maximum(mean[..., None] * factor - 0.1, 0)

    return [with_poisson(expected, of_cell), with_poisson(expected.sum(axis=(2, 3)), of_total)]


def loss(constants: Constants, countries: set[str]) -> float:
    """The mean log ratio to the published method, and a penalty for intervals that miss."""
    rows, _, batches = load()
    scores, hits = np.zeros((2, 2, rows.number.max() + 1)), np.zeros((2, 3))
    for batch in batches:
        kept = np.array([country in countries for country in batch.countries])
        later = batch.cases[:, batch.years :]
        outcomes = later, later.sum(axis=(2, 3))
        for level, found in enumerate(approximate_quantiles(batch, constants)):
            error = (np.log1p(outcomes[level])[..., None] - np.log1p(found))[kept]
            baseline = batch.baseline[level][kept]
            wis = 2 * np.maximum(LEVELS * error, (LEVELS - 1) * error).mean(axis=-1)
            for i, values in enumerate((wis + 0 * baseline, baseline)):
                scores[level, i, batch.series[kept]] += np.nansum(values.reshape(len(wis), -1), 1)
            above, below = error[..., :2], -error[..., :-3:-1]
            inside = np.clip(0.5 + 5 * np.minimum(above, below) / (above + below + 1e-9), 0, 1)
            hits[level] += [*inside.reshape(-1, 2).sum(axis=0), wis.size]
    scores = scores[..., scores[0, 1] > 0]
    shortfall = np.maximum(WANTED_COVERAGE - hits[:, :2] / hits[:, 2:], 0)
    return float(np.log(scores[:, 0] / scores[:, 1]).mean() + 10 * (shortfall**2).sum())


def tune(countries: set[str]) -> Constants:
    def moved(steps: Floats) -> Constants:
        return Constants(
            *(
                special.expit(special.logit(start) + step)
                if name.endswith(("persistence", "damping", "correlation"))
                else start * np.exp(step)
                for name, start, step in zip(START._fields, START, steps, strict=True)
            )
        )

    with threadpool_limits(1):
        best = optimize.minimize(
            lambda steps: 30 * (loss(moved(steps), countries) + PULL * steps @ steps),
            np.zeros(len(START)),
            method="L-BFGS-B",
            options={"maxiter": 25, "eps": 1e-4},
        )
    return moved(best.x)


def score(constants_for: dict[str, Constants]) -> pd.DataFrame:
    rows, baseline, batches = load()
    rng, tables = np.random.default_rng(1), []
    for batch in batches:
        for i, (location, own) in enumerate(batch.rows[batch.rows.future].groupby("location")):
            people = batch.people[i, batch.years :]
            past = batch.cases[i, : batch.years], batch.people[i, : batch.years]
            constants = constants_for[batch.countries[i]]
            rates = forecast_with(constants, *past, horizon=len(people), draws=2000, rng=rng)
            counts = rng.poisson(rates.draws * people[..., None])
            totals = {"location": location, "year": own.year.unique(), "sex": "both"}
            keys = pd.concat([own[BACKTEST["CELL"]], pd.DataFrame(totals | {"age_group": "all"})])
            draws = np.vstack([counts.reshape(-1, 2000), counts.sum(axis=(1, 2))])
            for level, cases in zip(LEVELS, np.quantile(draws, LEVELS, axis=1), strict=True):
                tables.append(keys.assign(method="ensemble", quantile=level, cases=cases))
    return BACKTEST["score"](pd.concat(tables), baseline, rows).round(3)


def main() -> None:
    countries = np.random.default_rng(0).permutation(sorted(set(load()[0].iso3))).tolist()
    folds = [set(countries[fold::FOLDS]) for fold in range(FOLDS)]
    with ProcessPoolExecutor() as pool:
        *tuned, on_all = pool.map(tune, [set(countries) - fold for fold in [*folds, set()]])
    print("Tuned on all countries:", {k: round(float(v), 3) for k, v in on_all._asdict().items()})
    held_out = {name: own for fold, own in zip(folds, tuned, strict=True) for name in fold}
    print(f"\nEach country with constants tuned without it, in {FOLDS} folds\n{score(held_out)}")
    print(f"\nThe constants that tbcast ships\n{score(dict.fromkeys(countries, Constants()))}")


if __name__ == "__main__":
    main()
