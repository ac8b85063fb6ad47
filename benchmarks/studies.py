"""Time the kernels and the whole build of each paper's study."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from measure import SHARED, best_seconds, build, taiwan_table
from tbcast import stats


def refit_seconds() -> float:
    fit, rng = stats.fit_lee_carter(*taiwan_table("female")), np.random.default_rng(0)
    return best_seconds(lambda: stats.bootstrap_lee_carter(fit, refits=10_000, rng=rng)) / 10_000


def tbats_seconds() -> float:
    cases, people = taiwan_table("female")
    rates = (cases / people * 1e5).T
    return best_seconds(lambda: [stats.fit_tbats(series) for series in rates]) / len(rates)


def main() -> None:
    print(f"TBATS search, annual series: {tbats_seconds() * 1000:.1f} ms")
    print(f"Lee-Carter bootstrap refit: {refit_seconds() * 1000:.4f} ms")
    with TemporaryDirectory() as scratch:
        for study in ("taiwan", "korea", "sichuan"):
            result = build(Path(scratch) / study, input_dir=SHARED / "data" / study)
            print(f"{study}, default settings: {result}")
        print(f"sichuan, all APC fits: {result.seconds_by_model['fit_tbcast__apc']:.1f} s")


if __name__ == "__main__":
    main()
