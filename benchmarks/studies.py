"""Time the whole build of each paper's study, and of one country from WHO's file."""

from pathlib import Path
from tempfile import TemporaryDirectory

from measure import SHARED, build


def main() -> None:
    with TemporaryDirectory() as scratch:
        for study in ("taiwan", "korea", "sichuan"):
            result = build(Path(scratch) / study, input_dir=SHARED / "data" / study)
            print(f"{study}, default settings: {result}")
        print(f"sichuan, all APC fits: {result.seconds_by_model['fit_tbcast__apc']:.1f} s")
        country = build(Path(scratch) / "country", input_dir=SHARED / "data/world", locations="PHL")
        print(f"the Philippines: {country}")


if __name__ == "__main__":
    main()
