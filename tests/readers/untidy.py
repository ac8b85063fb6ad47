"""Write a simulated table in a random shape, encoding and spelling."""

import csv
import gzip
import io
from dataclasses import dataclass
from itertools import pairwise

import openpyxl
import pandas as pd


@dataclass(frozen=True)
class Language:
    headers: str  # location, year, sex, age, cases
    sexes: str  # female, male, total
    bands: str  # closed, open
    place: str
    code_page: str
    year: str = "{}"
    note: str = "Source: simulated, for tests"


LANGUAGES = [
    Language("Country|YEAR|Gender|Age group|Cases", "Women|Men|Total", "{}-{}|{}+", "007", "ascii"),
    Language("location|year|sex|age|count", "F|M|All", "{} to {} years|{} and over", "NA", "ascii"),
    Language(
        "País|Año|Sexo|Edad|Casos",
        "Mujeres|Hombres|Total",
        "De {} a {} años|{} y más",
        "León",
        "cp1252",
    ),
    Language(
        "Région|Année|Sexe|Âge|Cas",
        "Femmes|Hommes|Ensemble",
        "{} à {} ans|{} ans et plus",
        "Côte d'Or",
        "cp1252",
    ),
    Language(
        "Gebiet|Jahr|Geschlecht|Altersgruppe|Fälle",
        "weiblich|männlich|Insgesamt",
        "{} bis {} Jahre|{} Jahre und älter",
        "Köln",
        "cp1252",
    ),
    Language(
        "地區|年份|性別|年齡|病例數",
        "女|男|總計",
        "{}~{}歲|{}歲以上",
        "臺北市",
        "cp950",
        "{}年",
        "資料來源：模擬",
    ),
    Language(
        "地区|年份|性别|年龄组|发病数",
        "女性|男性|合计",
        "{}-{}岁|{}岁及以上",
        "成都市",
        "gb18030",
        "{}",
        "注：模拟数据",
    ),
    Language(
        "지역|연도|성별|연령별|환자수",
        "여자|남자|계",
        "{} - {}세|{}세 이상",
        "서울",
        "cp949",
        "{}년",
        "출처: 모의 자료",
    ),
    Language(
        "地域|年次|性別|年齢階級|患者数",
        "女|男|総数",
        "{}～{}歳|{}歳以上",
        "東京都",
        "cp932",
        "{}年",
        "※ 模擬データ",
    ),
]
ACROSS = [[], ["age"], ["year"], ["sex"], ["sex", "age"], ["year", "sex"]]


def write_untidy(folder, name, rng):
    """Return the true cases by (location, year, sex, age_start), and what was chosen."""
    language, across = pick(rng, LANGUAGES), pick(rng, ACROSS)
    starts = pick(rng, [[0, 5, 15, 65], [0, 15, 25, 45, 70], [0, 10, 20, 30, 40, 80]])
    places = [f"{language.place}{name}{suffix}" for suffix in "ab"]
    index = pd.MultiIndex.from_product(
        [places, range(2011, 2011 + rng.integers(2, 5)), ["female", "male"], starts],
        names=["location", "year", "sex", "age"],
    )
    truth = pd.Series(rng.integers(0, pick(rng, [30, 5000, 90_000]), len(index)), index)
    separator, mark = pick(
        rng, [(",", ""), (",", ","), (";", ""), (";", " "), ("\t", ","), ("|", "")]
    )
    is_merged = rng.random() < 0.4
    grid = _grid(truth, language, across, starts, mark, is_merged, has_totals=rng.random() < 0.5)
    if rng.random() < 0.5:
        grid = [["Tuberculosis (simulated)"], [], *grid[:6], [], *grid[6:], [], [language.note]]
    kind = pick(rng, ["csv", "csv", "txt", "csv.gz", "xlsx"])
    encoding = pick(rng, ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", *[language.code_page] * 3])
    _save(folder / f"{name}.{kind}", grid, separator, encoding, pick(rng, ["\n", "\r\n", "\r"]))
    return truth, (language.headers, across, separator, mark, is_merged, kind, encoding)


def pick(rng, options):
    return options[rng.integers(len(options))]


def _grid(truth, language, across, starts, mark, is_merged, has_totals):
    header = dict(zip([*truth.index.names, "cases"], language.headers.split("|"), strict=True))
    rows = truth.rename("cases").reset_index()
    if has_totals:
        sums = rows.groupby(["location", "year", "age"], as_index=False).cases.sum()
        rows = pd.concat([rows, sums.assign(sex="total")])
    closed, open_band = language.bands.split("|")
    bands = {a: closed.format(a, b - 1) for a, b in pairwise(starts)}
    spell = {
        "location": str,
        "year": language.year.format,
        "sex": dict(zip(["female", "male", "total"], language.sexes.split("|"), strict=True)).get,
        "age": (bands | {starts[-1]: open_band.format(starts[-1])}).get,
    }
    down = [role for role in spell if role not in across]
    table = rows.set_index(down + across)[["cases"]].sort_index()
    table = table.cases.unstack(across).sort_index(axis=1) if across else table
    grid = [[header[role] for role in down] + [header["cases"]]] if not across else []
    for level, role in enumerate(across):
        labels = [spell[role](label) for label in table.columns.get_level_values(level)]
        if is_merged and level < len(across) - 1:
            labels = [b * (a != b) for a, b in zip([None, *labels], labels, strict=False)]
        grid.append([header[role] * (level == 0 or not is_merged) for role in down] + labels)
    previous = ()
    for key, values in table.iterrows():
        labels = [
            "" if is_merged and key[: i + 1] == previous[: i + 1] else spell[role](key[i])
            for i, role in enumerate(down)
        ]
        grid.append(labels + [f"{v:,}".replace(",", mark) if mark else int(v) for v in values])
        previous = key
    return grid


def _save(path, grid, separator, encoding, line_end):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in grid:
            book.active.append(row)
        book.create_sheet("Notes").append(["Simulated"])
        book.save(path)
        return
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(grid)
    data = text.getvalue().encode(encoding)
    path.write_bytes(gzip.compress(data) if path.suffix == ".gz" else data)
