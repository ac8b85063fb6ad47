"""Time pystmomo and statsforecast on the files in a folder. It runs in the peers' environment."""

import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pystmomo
from statsforecast.models import AutoTBATS

REFITS = 500


def time_refits(cells: pd.DataFrame) -> pd.DataFrame:
    cases, people = (
        cells.pivot(index="age", columns="year", values=v) for v in ("cases", "people")
    )
    arrays = (part.to_numpy() for part in (cases, people, cases.index, cases.columns))
    # By default it gives the corner cohorts no weight.
    fit = pystmomo.lc().fit(*arrays, wxt=np.ones(cases.shape))
    began = time.perf_counter()
    refits = pystmomo.semiparametric_bootstrap(fit, nboot=REFITS, seed=1).fits
    seconds = (time.perf_counter() - began) / REFITS
    spread = np.std([np.log(refit.fitted_rates[0, 0]) for refit in refits])
    return pd.DataFrame([{"seconds": seconds, "deviance": fit.deviance, "spread": spread}])


def time_search(rows: pd.DataFrame) -> dict[str, float]:
    began = time.perf_counter()
    model = AutoTBATS(season_length=int(rows.period.iloc[0])).fit(rows.y.to_numpy())
    return {"seconds": time.perf_counter() - began, "next_value": model.predict(1)["mean"][0]}


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    time_refits(pd.read_csv(folder / "cells.csv")).to_csv(folder / "pystmomo.csv")
    series = [rows for _, rows in pd.read_csv(folder / "series.csv").groupby("number")]
    time_search(series[0])  # the first call loads code
    pd.DataFrame(map(time_search, series)).to_csv(folder / "statsforecast.csv")
