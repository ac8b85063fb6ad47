"""tbcast beside its peers, on the same data and one core. Run it with `make peers`."""

import json
import os
import subprocess
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from measure import ROOT, SHARED, best_seconds, build, taiwan_table
from tbcast import stats

REFITS = 10_000
CASES, PEOPLE = taiwan_table("female")


def write_data(folder: Path) -> list[tuple[list[float], int]]:
    """Write a Taiwanese table, and give the series: Taiwan's 30 rates, and three monthly ones."""
    year, age = np.indices(CASES.shape)
    cells = np.dstack([year, age, CASES, PEOPLE]).reshape(-1, 4)
    pd.DataFrame(cells, columns=["year", "age", "cases", "people"]).to_csv(folder / "cells.csv")
    series = [
        (one["y"], 12 if one["seasonal_periods"] else 1)
        for one in json.loads((SHARED / "reference/tbats.json").read_text())
        if one["name"].startswith("taiwan") or one["seasonal_periods"] == [12]
    ]
    rows = [pd.DataFrame({"number": i, "y": y, "period": p}) for i, (y, p) in enumerate(series)]
    pd.concat(rows).to_csv(folder / "series.csv")
    return series


def compare_refits(folder: Path) -> None:
    fit, rng = stats.fit_lee_carter(CASES, PEOPLE), np.random.default_rng(1)
    bootstrap = partial(stats.bootstrap_lee_carter, fit, refits=REFITS, rng=rng)
    seconds, refits = best_seconds(bootstrap) / REFITS, bootstrap()
    spread = np.std(refits.alpha[0] + refits.beta[0] * refits.kappa[0])
    print(f"A Lee-Carter refit: {seconds * 1000:.4f} ms")
    for peer in ("gnm", "pystmomo"):
        other = pd.read_csv(folder / f"{peer}.csv").iloc[0]
        gap, spreads = abs(other.deviance - fit.deviance), other.spread / spread
        print(
            f"  {peer}: {other.seconds * 1000:.1f} ms, {other.seconds / seconds:.0f} times. "
            f"Deviances differ by {gap:.1g}; the ratio of bootstrap deviations is {spreads:.2f}"
        )
        if gap > 0.001 or abs(spreads - 1) > 0.15:
            raise SystemExit(f"The answers of {peer} and tbcast disagree.")


def compare_searches(folder: Path, series: list[tuple[list[float], int]]) -> None:
    rows = []
    for y, period in series:
        search = partial(stats.fit_tbats, y, seasonal_periods=[period] * (period > 1))
        fit = search()
        rows.append((period, best_seconds(search, 1), fit.aic, fit.forecast(1)[0], np.mean(y)))
    own = pd.DataFrame(rows, columns=["period", "seconds", "aic", "next_value", "level"])
    for period, part in own.groupby("period"):
        kind = "annual" if period == 1 else "monthly"
        print(f"A TBATS search, {len(part)} {kind} series: {part.seconds.mean() * 1000:.1f} ms")
        for peer in ("forecast", "statsforecast"):
            other = pd.read_csv(folder / f"{peer}.csv").loc[part.index]
            gap = (abs(other.next_value - part.next_value) / part.level).median()
            print(
                f"  {peer}: {other.seconds.mean() * 1000:.0f} ms, "
                f"{other.seconds.sum() / part.seconds.sum():.1f} times. "
                f"Next values differ by a median {gap:.1%} of the series' mean"
            )
            if gap > 0.1 or (peer == "forecast" and (part.aic > other.aic + 2).any()):
                raise SystemExit(f"The answers of {peer} and tbcast disagree.")


def compare_build(folder: Path) -> None:
    run = partial(build, input_dir=SHARED / "data/taiwan", methods=["lee_carter"], backtest_years=0)
    # The first build compiles the kernels. The second starts in an empty folder too.
    result = [run(folder / name) for name in ("first", "second")][1]
    refits = 2 * REFITS * pd.read_csv(folder / "gnm.csv").seconds[0]
    print(f"The Taiwan build: {result}. {result.slowest()}")
    print(f"  gnm's 20,000 refits: {refits:.0f} s, {refits / result.seconds:.1f} times")


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with TemporaryDirectory() as scratch:
        folder, peers = Path(scratch), ROOT / "benchmarks/peers"
        series = write_data(folder)
        subprocess.run(["Rscript", peers / "in_r.R", folder], check=True)
        python = [str(ROOT / ".venv/peers/bin/python"), "-W", "ignore"]
        subprocess.run([*python, peers / "in_python.py", folder], check=True)
        compare_refits(folder)
        compare_searches(folder, series)
        compare_build(folder)


if __name__ == "__main__":
    main()
