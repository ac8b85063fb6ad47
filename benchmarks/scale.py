"""Time the builds of the world and of 3,000 simulated counties."""

from pathlib import Path
from tempfile import TemporaryDirectory

from counties import write_counties
from measure import SHARED, build, show


def main(scratch: Path) -> None:
    show("The world", build(scratch / "world", input_dir=SHARED / "data/world"))
    inputs = write_counties(scratch / "inputs", 3000)
    for name in ("3,000 counties", "3,000 counties, unchanged"):
        result = show(name, build(scratch / "counties", input_dir=inputs, draws=1000))
        print(f"Their warehouse: {result.warehouse.stat().st_size / 1e9:.1f} GB")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(Path(folder))
