"""Time builds of many locations. With the argument `large`: the world, and 3,000 counties."""

import os
import sys
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

from counties import write_counties
from measure import SHARED, Build, build

TURNS = 3


def fit_seconds(result: Build) -> float:
    return sum(s for name, s in result.seconds_by_model.items() if name.startswith("fit_"))


def show(name: str, result: Build) -> Build:
    print(f"{name}: {result}; fits {fit_seconds(result):.1f} s. {result.slowest(6)}", flush=True)
    return result


def compare(scratch: Path) -> None:
    inputs = {count: write_counties(scratch / f"inputs-{count}", count) for count in (10, 100)}

    cores = os.sched_getaffinity(0)
    runs = defaultdict(list)
    # A shared machine's speed drifts, so the builds take turns, and the fastest of each counts.
    for turn in range(TURNS):
        for name, folder, count, allowed in (
            ("10", "ten", 10, cores),
            ("100", "hundred", 100, cores),
            ("100, unchanged", "hundred", 100, cores),
            ("100, one core", "alone", 100, {min(cores)}),
        ):
            os.sched_setaffinity(0, allowed)
            result = build(scratch / f"{folder}-{turn}", input_dir=inputs[count], draws=2000)
            runs[name].append(result)
            print(f"{name}: {result}; fits {fit_seconds(result):.1f} s", file=sys.stderr)
    ten, hundred, again, alone = (
        show(name, min(results, key=lambda result: result.seconds))
        for name, results in runs.items()
    )
    print(f"100 against 10, time: {hundred.seconds / ten.seconds:.2f}")
    print(f"100 against 10, memory: {hundred.peak_gb / ten.peak_gb:.2f}")
    print(f"Unchanged against full: {again.seconds / hundred.seconds:.2f}")
    print(f"Fits, {len(cores)} cores against one: {fit_seconds(alone) / fit_seconds(hundred):.2f}")


def run_large(scratch: Path) -> None:
    show("The world", build(scratch / "world", input_dir=SHARED / "data/world"))
    inputs = write_counties(scratch / "inputs", 3000)
    show("3,000 counties", build(scratch / "counties", input_dir=inputs, draws=1000))


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        (run_large if sys.argv[1:] == ["large"] else compare)(Path(folder))
