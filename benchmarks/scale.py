"""Time builds of many locations. With the argument `large`: the world, and 3,000 counties."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from counties import write_counties
from measure import SHARED, Build, build

TURNS = 3


def fit_seconds(result: Build) -> float:
    return sum(s for name, s in result.seconds_by_model.items() if name.startswith("fit_"))


def show(name: str, result: Build) -> Build:
    print(f"{name}: {result}; fits {fit_seconds(result):.1f} s. {result.slowest(6)}", flush=True)
    return result


def one_turn(scratch: Path) -> dict[str, float]:
    inputs = {count: write_counties(scratch / f"inputs-{count}", count) for count in (10, 100)}

    def run(name: str, count: int) -> Build:
        return build(scratch / name, input_dir=inputs[count], draws=2000)

    ten, hundred = show("10", run("ten", 10)), show("100", run("hundred", 100))
    again = show("100, unchanged", run("hundred", 100))
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    alone = show("100, one core", run("alone", 100))
    os.sched_setaffinity(0, cores)
    return {
        "100 against 10, time": hundred.seconds / ten.seconds,
        "100 against 10, memory": hundred.peak_gb / ten.peak_gb,
        "Unchanged against full": again.seconds / hundred.seconds,
        f"Fits, {len(cores)} cores against one": fit_seconds(alone) / fit_seconds(hundred),
    }


def compare(scratch: Path) -> None:
    """A shared machine's speed drifts, so each ratio is of builds that ran close together."""
    ratios = pd.DataFrame(one_turn(scratch / str(turn)) for turn in range(TURNS))
    print(ratios.agg(["median", "min", "max"]).T.round(2))


def run_large(scratch: Path) -> None:
    show("The world", build(scratch / "world", input_dir=SHARED / "data/world"))
    inputs = write_counties(scratch / "inputs", 3000)
    for name in ("3,000 counties", "3,000 counties, unchanged"):
        result = show(name, build(scratch / "counties", input_dir=inputs, draws=1000))
    print(f"Their warehouse: {result.warehouse.stat().st_size / 1e9:.1f} GB")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        (run_large if sys.argv[1:] == ["large"] else compare)(Path(folder))
