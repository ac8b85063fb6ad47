"""WHO's and the UN's files among those that are named after no input."""

from collections.abc import Callable
from pathlib import Path

from tbcast.readers.contract import INPUTS
from tbcast.readers.discovery import Source, loose_tables, the_one
from tbcast.readers.formats.sheet import Sheet
from tbcast.readers.options import Options
from tbcast.readers.publishers import un, who, who_estimates

_CASES = {"notifications", "diagnoses"}
_LARGEST_FILE_OF_ESTIMATES = 5_000_000  # bytes


def with_recognised(
    folder: Path, sources: list[Source], first_sheet: Callable[[Source], Sheet | None]
) -> list[Source]:
    """Add them only where they fill a gap, so that a copy kept beside one's own data stays out."""
    given, used = {source.input for source in sources}, {source.path for source in sources}
    loose = [path for path in loose_tables(folder) if path not in used]
    lacks_cases = given.isdisjoint(_CASES)
    lacks_people = not any(name.startswith("population") for name in given)
    has_un_name = any(un.has_own_name(path.name) for path in loose)
    if not (lacks_cases or lacks_people or has_un_name):
        loose = [path for path in loose if path.stat().st_size < _LARGEST_FILE_OF_ESTIMATES]
    found: dict[str, list[Path]] = {}
    for path in loose:
        sheet = first_sheet(Source("population_projection", path.name, path, Options()))
        if sheet and who.is_who_export(sheet):
            found.setdefault("who", []).append(path)
        elif sheet and who_estimates.is_who_estimates(sheet):
            found.setdefault("estimates", []).append(path)
        elif sheet and un.is_un_population(sheet):
            found.setdefault(un.what_it_holds(sheet), []).append(path)
    added = {}
    if lacks_cases and "who" in found:
        added["notifications"] = found["who"]
    if "population_projection" not in given:
        if un.MID_YEAR in found and (lacks_people or added):
            added["population_projection"] = found[un.MID_YEAR]
        elif un.YEAR_START in found and "population_year_start" not in given:
            if lacks_people or added or has_un_name:
                added["population_year_start"] = found[un.YEAR_START]
        elif un.PERCENTAGES in found and lacks_people:  # to be refused, with the cause
            added["population_projection"] = found[un.PERCENTAGES][:1]
    if "estimates" in found and "incidence_estimates" not in given:
        added["incidence_estimates"] = found["estimates"]
    sources = sources + [_only(name, paths) for name, paths in added.items()]
    return sorted(sources, key=lambda source: list(INPUTS).index(source.input))


def _only(name: str, paths: list[Path]) -> Source:
    path = the_one(name, paths)
    return Source(name, path.name, path, Options())
