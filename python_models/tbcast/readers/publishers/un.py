"""The UN's World Population Prospects by age and sex, in the layout of 2024 or an earlier one."""

from tbcast._sql import literal
from tbcast.readers.formats.sheet import Sheet
from tbcast.readers.layout.table import Layout

_COLUMNS = {"LocID", "Location", "Time", "AgeGrp", "PopMale", "PopFemale"}
# WHO's cases by age start in 2013, so earlier populations would only slow the build.
_FIRST_YEAR_BESIDE_WHO = 2000


def is_un_population(sheet: Sheet) -> bool:
    return bool(sheet.rows) and set(sheet.rows[0][1]) >= _COLUMNS


def un_layout(sheet: Sheet) -> Layout:
    headers = list(sheet.rows[0][1])
    at = headers.index
    return Layout(
        range(1),
        headers,
        {"location": at("Location"), "year": at("Time"), "age": at("AgeGrp")},
        {at("PopFemale"): {"sex": "female"}, at("PopMale"): {"sex": "male"}},
        "population",
        notes=["the UN's population, in thousands"],
    )


def countries(cells: str, layout: Layout, codes: dict[int, str], has_own_variant: bool) -> str:
    """Keep the medium variant of each country, under its ISO3 code.

    `codes` comes from WHO's file, whose numeric codes are the UN's LocID. With neither that nor
    an ISO3 column, a country goes by its name.
    """
    column = {header: f"c{i}" for i, header in enumerate(layout.headers)}
    pairs = ", ".join(f"{number}: {literal(code)}" for number, code in codes.items())
    options = [f"nullif({column['ISO3_code']}, '')"] if "ISO3_code" in column else []
    options += [f"map {{{pairs}}}[try_cast({column['LocID']} as integer)]"] if codes else []
    name = column["Location"]
    location = f"coalesce({', '.join(options or [name])})"
    tests = [f"{location} is not null"]
    if codes:
        tests += [f"coalesce(try_cast({column['Time']} as int) >= {_FIRST_YEAR_BESIDE_WHO}, true)"]
    if "Variant" in column and not has_own_variant:
        variant = column["Variant"]
        tests += [
            f"""({variant} in ('Medium', 'Estimates')
            or (select count(distinct {variant}) from ({cells})) = 1)"""
        ]
    return f"select * replace ({location} as {name}) from ({cells}) where {' and '.join(tests)}"
