"""Score every method on real national series, through the dbt build."""

import runpy
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import SHARED, build


def main() -> None:
    tool = runpy.run_path(str(SHARED / "backtest/backtest.py"))
    rows = tool["experiments"](SHARED / "backtest/panels.csv")
    with TemporaryDirectory() as scratch:
        inputs = Path(scratch) / "inputs"
        tool["prepare"](rows, inputs)
        selection = "--select", "+tbcast__forecast_quantiles"
        forecasts = build(Path(scratch), *selection, input_dir=inputs, draws=2000).query(
            "select *, value as cases from tbcast__forecast_quantiles where age_level != 'broad'"
        )
    baseline = tool["read_quantiles"](SHARED / "backtest/baseline.csv.gz")
    print(tool["score"](forecasts, baseline, rows).round(3).to_string())


if __name__ == "__main__":
    main()
