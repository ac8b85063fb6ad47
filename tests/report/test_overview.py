"""The overview of several locations, and its map."""

import json
import re

import numpy as np
import pytest
from click.testing import CliRunner
from scipy.stats import poisson
from statsmodels.genmod.families import Poisson
from statsmodels.genmod.generalized_linear_model import GLM

import tbcast
from tbcast.cli import main
from tbcast.report import write_report
from tbcast.report._facts import Facts, read_facts
from tbcast.report._funnels import funnels
from tbcast.report._overview import overview
from tbcast.report._rows import Source
from test_map import collection, square
from test_report import COAST, COUNTRY, HIGHLANDS, MARKUP, TOTAL, browser, edited, opened  # noqa: F401


def place(name, cases, people=1e5, last_year=2020, **rows):
    years = range(last_year + 1 - len(cases), last_year + 1)
    observed = [
        {"year": year, "cases": count, "population": people}
        | dict.fromkeys(["rate", "rate_lower", "rate_upper"], 1e5 * count / people)
        for year, count in zip(years, cases, strict=True)
    ]
    empty = {query: [] for query in ("comparison", "progress", "quality")}
    return Facts(
        {"location": name, "is_group": False},
        {"interval_level": 0.95, "end_year": 2040},
        empty | {"observed": observed, "cases": []} | rows,
    )


def test_the_trend_is_the_quasi_poisson_slope_of_the_last_ten_years():
    cases = [900, 5, 210, 150, 190, 120, 160, 100, 130, 90, 70, 95]
    places = [place("A", cases), place("Few", [1, 0, 2, 1, 0]), place("Short", [90, 80, 70])]
    found, *others = (line["cells"]["trend"] for line in overview(places, [])["places"])
    fit = GLM(cases[2:], np.vander(np.arange(10.0), 2), Poisson()).fit(scale="X2", use_t=True)
    change, lower, upper = 100 * np.expm1([fit.params[0], *fit.conf_int()[0]])
    assert found[0] == pytest.approx(change, abs=0.01)
    assert found[2].replace("−", "-") == f"{lower:.1f} to {upper:.1f}"
    assert others == [None, None]


def test_an_older_figure_gives_its_year_and_stays_out_of_the_funnel():
    places = [place("A", [9, 10]), place("B", [9, 50], 2e5), place("Old", [7], last_year=2016)]
    table = overview(places, [])
    assert table["headings"]["rate"][0] == "Rate in 2020"
    assert [line["cells"]["rate"][1] for line in table["places"]] == ["10.0", "25.0", "7.0 in 2016"]
    (view,) = funnels(places)["views"]
    assert (view["name"], view["year"]) == (None, 2020)
    assert [(m["expected"], m["cells"]["ratio"][0]) for m in view["members"]] == [
        (20, 0.5),
        (40, 1.25),
    ]


def test_a_doubtful_forecast_is_marked_in_the_table():
    row = {"method": "tbats", "scenario": "fixed", "year": 2040}
    row |= {"rate": 5.0, "rate_lower": 1.0, "rate_upper": 9.0}
    doubt = {"check_name": "implausible_forecast", "severity": "warning", "is_general": False}
    facts = place("A", [9], quality=[doubt | {"detail": "The tbats forecast of cases explodes."}])
    facts._rows["cases"] = [row, row | {"method": "ensemble", "scenario": "projected"}]
    (line,) = overview([facts], ["tbats", "ensemble"])["places"]
    tbats, ensemble = (method["cells"]["forecast"][2] for method in line["methods"].values())
    assert tbats == "1.0 to 9.0\nfixed population\nimplausible: do not quote"
    assert ensemble == "1.0 to 9.0"


def test_the_funnels_colours_and_curves_are_the_exact_poisson_limits():
    rng = np.random.default_rng(0)
    people = rng.lognormal(12, 1.5, 300)
    cases = rng.poisson(1e-4 * people * rng.lognormal(0, 0.4, 300))
    found = funnels([place(str(i), [int(cases[i])], people[i]) for i in range(300)])
    expected = people * cases.sum() / people.sum()
    above, below = poisson.sf(cases - 1, expected), poisson.cdf(cases, expected)
    sides = sum(1 * (above < tail) - (below < tail) for tail in (0.025, 0.001))
    assert set(sides) == {-2, -1, 0, 1, 2}
    assert [member["side"] for member in found["views"][0]["members"]] == list(sides)
    curves = [np.array(curve) for pair in found["limits"].values() for curve in pair]
    limits = [np.interp(np.log(expected), np.log(c[:, 0]), c[:, 1], left=-1) for c in curves]
    drawn = sum(1 * (cases / expected > limit) for limit in limits) - 2
    assert list(drawn) == list(sides)


def test_a_copy_without_the_comparison_gets_the_crude_one(example, tmp_path):
    with edited(example, tmp_path / "tbcast.duckdb") as database:
        database.execute("drop table tbcast__location_comparison")
    with tbcast.connect(tmp_path) as marts:
        (view,) = funnels(list(read_facts(Source(marts, None))))["views"]
    assert (view["name"], view["year"], len(view["members"])) == (None, 2023, 2)


def test_a_large_report_loads_each_location_from_its_folder(
    browser,  # noqa: F811
    example,
    tmp_path,
    monkeypatch,
):
    monkeypatch.setattr("tbcast.report._folder.MOST_BYTES_IN_PAGE", 0)
    folder = tmp_path / "#1 report.html_files"
    folder.mkdir()
    earlier, users = folder / f"block-{'0' * 16}.js", folder / "block-mine.js"
    earlier.touch()
    users.touch()
    report = write_report(example.warehouse, tmp_path / "#1 report.html")
    assert (earlier.exists(), users.exists(), len(list(folder.iterdir()))) == (False, True, 4)
    with browser.new_page(offline=True) as page:
        page.goto(report.as_uri())
        page.click(f"#overview-table button:text('{COAST}')")
        page.locator("#findings", has_text=f"of TB in {COAST}").wait_for()
        folder.rename(tmp_path / "moved")
        page.reload()
        page.locator("#problem", has_text="keep that folder beside the report").wait_for()


def test_a_reader_sorts_searches_and_follows_the_overview_on_a_phone(browser, example, tmp_path):  # noqa: F811
    with edited(example, tmp_path / "tbcast.duckdb") as database:
        database.execute(
            "update tbcast__locations set location_name = ? where location = ?", [MARKUP, COAST]
        )
        database.execute(
            """insert into tbcast__locations (location, location_name, is_group)
            select 'E' || i, 'Émpty ' || i, false from range(30) as numbers (i)"""
        )
    areas, report = tmp_path / "areas.geojson", tmp_path / "report.html"
    names = [COAST, HIGHLANDS.upper(), "<img src=x>"]
    areas.write_text(json.dumps(collection([square(i, name=n) for i, n in enumerate(names)])))
    done = CliRunner().invoke(main, ["report", str(tmp_path), "-o", report, "--map", areas])
    assert done.exit_code == 0, done.output
    assert "match no location: <img src=x>." in done.output
    assert "and 10 more" in done.output

    with opened(browser, report) as page:
        page.set_viewport_size({"width": 375, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") == 375
        assert (
            page.locator("#overview").bounding_box()["y"]
            < 200
            < page.locator("h1").bounding_box()["y"]
        )
        listed = page.locator("#overview-table td button").all_text_contents
        assert listed()[:3] == [HIGHLANDS, COUNTRY, MARKUP]
        assert page.locator("#overview-trends span").all_text_contents() == listed()
        assert page.locator("#overview-map path").count() == 3
        assert re.search("<img src=x>.*Émpty 29", page.inner_text("#overview-map .notes"), re.S)
        assert page.locator("img").count() == 0

        own = f"location = '{HIGHLANDS}'"
        row = example.query(f"from tbcast__location_comparison where {own} and year = 2023").iloc[0]
        ahead = f"{own} and {TOTAL} and method = 'ensemble' and scenario = 'projected'"
        forecast = example.query(
            f"from tbcast__incidence_forecast where {ahead} and year = 2040"
        ).rate[0]
        chance = example.query(
            f"from tbcast__end_tb_progress where {ahead} and year = 2025 and measure = 'cases'"
        ).probability_of_target[0]
        headings = page.locator("#overview-table th button").all_text_contents()
        texts = page.locator("#overview-table tbody tr:first-child td").all_inner_texts()
        cells = {h: text.split("\n")[0] for h, text in zip(headings, texts, strict=True)}
        assert cells["Cases in 2023"] == f"{row.cases:,.0f}"
        assert cells["Forecast for 2040"] == f"{forecast:.1f}"
        assert cells["Smoothed ratio"] == f"{row.smoothed_ratio:.2f}"
        assert cells["Chance of the 2025 target"] == (
            "under 1%" if chance < 0.01 else f"{chance:.0%}"
        )

        page.click("#overview-table th button:text('Rate')")
        assert listed()[:4] == [MARKUP, COUNTRY, HIGHLANDS, "Émpty 0"]
        page.click(".pager button:text('Next')")
        assert len(listed()) == 33 - 25
        page.fill("#overview-search", "empty 29")
        assert listed() == ["Émpty 29"]
        page.fill("#overview-search", "")

        for selector, name in [
            ("#overview-table td button", MARKUP),
            (f"#overview-funnel circle:has-text('{HIGHLANDS}')", HIGHLANDS),
            (f"#overview-trends button:has-text('{COUNTRY}')", COUNTRY),
            (f"#overview-map path:has-text('{HIGHLANDS}')", HIGHLANDS),
        ]:
            page.click(selector)
            page.locator("h1", has_text=name).wait_for()
            assert abs(page.locator("h1").bounding_box()["y"]) < 30
