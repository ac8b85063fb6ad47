"""The report, as a reader meets it in Chromium."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import duckdb
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

import tbcast
from tbcast.report import write_report
from tbcast.report.findings import headline

COAST, COUNTRY, HIGHLANDS = "Example Coast", "Example Country", "Example Highlands"
MARKUP, FORMULA = '</script><img src=x onerror="document.title=1">$place 臺北', "=1+1"
TOTAL = "sex = 'both' and age_level = 'all'"
CHARTS = """opening detection standardised fan_rate fan_cases fan_deaths months averted reductions
rates_by_age contributions shares cases_by_age deaths_by_age burden burden_by_age ageing attribution
population population_shares pyramids alpha beta kappa residuals annual_rates apc_age apc_period
apc_cohort intrinsic intrinsic_places spline spline_places drifts backtest"""


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("chromium is not installed")
    with sync_playwright() as playwright:
        # Chromium's sandbox refuses to run as root.
        yield playwright.chromium.launch(
            executable_path=chromium, chromium_sandbox=os.geteuid() != 0
        )


@contextmanager
def opened(browser, report):
    """Open a report, and require that it raises no error and asks for nothing but itself."""
    page, errors, requests = browser.new_page(offline=True), [], []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("console", lambda line: line.type == "error" and errors.append(line.text))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    drawn(page)
    yield page
    page.close()
    assert errors == []
    assert requests == [report.as_uri()]


def drawn(page):
    page.wait_for_selector("main[aria-busy=false]", timeout=120_000)


def findings(page):
    return page.locator("#findings li").all_text_contents()


def numbers(page, figure):
    page.click(f"#figure-{figure} summary")
    table = page.locator(f"#figure-{figure} details table")
    table.wait_for()
    names, *lines = table.evaluate(
        "table => [...table.rows].map(row => [...row.cells].map(cell => cell.textContent))"
    )
    return [dict(zip(names, line, strict=True)) for line in lines]


def forecast(example, location, method):
    return example.query(
        f"""select * from tbcast__incidence_forecast where {TOTAL} and year = 2040
        and scenario = 'projected' and location = '{location}' and method = '{method}'"""
    ).iloc[0]


@contextmanager
def edited(example, file):
    shutil.copy(example.warehouse, file)
    with duckdb.connect(file) as connection:
        yield connection


@pytest.fixture(scope="module")
def awkward(example, tmp_path_factory):
    """A published copy with hostile names, and a location that lacks deaths and a projection."""
    folder = tmp_path_factory.mktemp("awkward")
    with edited(example, folder / "tbcast.duckdb") as database:
        for mart in "daly", "mortality_forecast", "population_forecast", "attributable_fraction":
            database.execute(f"delete from tbcast__{mart} where location = ?", [COAST])
        database.execute(
            f"""delete from tbcast__incidence_forecast
                where location = '{COAST}' and scenario = 'projected';
            delete from tbcast__forecast_quantiles where location = '{COAST}';
            delete from tbcast__end_tb_progress where location = '{COAST}' and measure = 'deaths';
            delete from tbcast__mortality where location = '{COAST}';
            update tbcast__incidence_forecast set cases_upper = 1e9 where location = '{COAST}';
            update tbcast__settings set interval_level = 0.9, input_dir = '/private/folder';
            update tbcast__publication set built_at = '2030-01-02 03:04:05'
            """
        )
        for location, name in (COAST, MARKUP), (HIGHLANDS, FORMULA):
            database.execute(
                "update tbcast__locations set location_name = ? where location = ?",
                [name, location],
            )
        database.execute("update tbcast__intervention_impact set intervention = ?", [FORMULA])
        database.execute(
            "update tbcast__target_progress set target = ? where target = 'Example plan'", [MARKUP]
        )
        database.execute(
            """update tbcast__fit_status set status = 'fallback', reason = ?
            where location = ? and model = 'ensemble' and measure = 'cases'""",
            [MARKUP, COAST],
        )
        database.execute(
            """insert into tbcast__data_quality by name
            select 'warning' as severity, 'x' as check_name, ? as location, ? as detail""",
            [COAST, MARKUP],
        )
    return write_report(folder, folder / "new" / "report.html", locations=[COAST, FORMULA])


@pytest.fixture(scope="module")
def awkward_page(browser, awkward):
    with opened(browser, awkward) as page:
        yield page


def test_a_reader_changes_location_and_method_and_sees_the_marts_figures(
    browser, example, tmp_path
):
    report = write_report(example.warehouse, tmp_path / "report.html")
    assert list(tmp_path.iterdir()) == [report]
    with opened(browser, report) as page:
        assert page.inner_text("h1") == f"Tuberculosis: {COUNTRY}"
        assert page.locator("header .simulated").is_visible()
        with tbcast.connect(example.warehouse) as marts:
            assert findings(page) == headline(marts, COUNTRY)
        before = page.inner_html("#figure-fan_rate .mark-line")

        page.select_option("#method", "lee_carter")
        page.select_option("#location", label=HIGHLANDS)
        drawn(page)

        assert page.inner_text("h1") == f"Tuberculosis: {HIGHLANDS}"
        assert page.inner_html("#figure-fan_rate .mark-line") != before
        shapes = page.evaluate(
            """Object.fromEntries([...document.querySelectorAll('figure:has(svg)')].map(figure =>
            [figure.id, figure.querySelectorAll('.role-mark path[d]').length]))"""
        )
        assert list(shapes) == [f"figure-{name}" for name in CHARTS.split()]
        assert min(shapes.values()) >= 2
        assert not re.search("NaN|undefined|Nothing to show", page.inner_text("main"))

        row = forecast(example, HIGHLANDS, "lee_carter")
        assert (
            f"For 2040, Lee-Carter forecasts {row.cases:,.0f} notified cases "
            f"(95% interval {row.cases_lower:,.0f} to {row.cases_upper:,.0f})"
        ) in " ".join(findings(page))
        lines = {(line["kind"], line["year"]): line for line in numbers(page, "fan_rate")}
        shown = [float(lines["Forecast", "2040"][name]) for name in ("value", "lower", "upper")]
        assert shown == pytest.approx([row.rate, row.rate_lower, row.rate_upper], rel=1e-3)
        baseline, target = lines["Observed", "2015"], lines["End TB target", "2035"]
        assert float(target["value"]) == pytest.approx(0.1 * float(baseline["value"]), rel=2e-3)

        page.emulate_media(media="print")
        assert not page.locator("header").is_visible()
        assert page.locator("main .simulated").is_visible()


def test_users_text_stays_text(awkward, awkward_page):
    page = awkward_page
    assert page.title() == page.inner_text("h1") == f"Tuberculosis: {MARKUP}"
    assert page.locator("#location option").all_text_contents() == [MARKUP, FORMULA]
    assert MARKUP in page.inner_text("#figure-warnings")
    assert FORMULA in page.locator("#figure-spline_places svg text").all_text_contents()
    page.locator("#figure-spline_places .role-mark.mark-symbol path").first.dispatch_event(
        "pointermove"
    )
    assert MARKUP in page.text_content("#vg-tooltip-element")
    assert page.locator("img").count() == 0
    assert "<img src=x" not in awkward.read_text(encoding="utf-8")


def saved(page, within):
    with page.expect_download() as download:
        page.click(f"{within} .save")
    return pd.read_csv(download.value.path(), encoding="utf-8-sig")


def test_every_table_is_saved_with_numbers_as_numbers_and_text_as_text(awkward_page, example):
    page = awkward_page
    assert page.locator("figure:has(table):not(:has(.save))").count() == 0
    impact = saved(page, "#figure-impact").iloc[-1]
    row = example.mart("intervention_impact").query("location == @COAST and year == 2040").iloc[0]
    assert impact["Intervention"] == f"'{FORMULA}"
    assert impact["Cases averted up to then, upper"] == round(row.cumulative_cases_averted_upper)
    paces = saved(page, "#figure-paces")
    assert paces["Target"][0] == MARKUP
    assert re.fullmatch(r"-\d+\.\d%", paces["Needed a year"][0])
    assert set(saved(page, "#overview")["Location"]) == {MARKUP, f"'{FORMULA}"}
    assert "no transmission" in page.inner_text("#findings")


def test_a_change_in_detection_leads_and_takes_the_verdict_away(example, tmp_path):
    with edited(example, tmp_path / "tbcast.duckdb") as database:
        database.execute(
            f"""update tbcast__case_detection set is_from_who = true, estimated_reduction = 0.21;
            insert into tbcast__data_quality by name
            select 'warning' as severity, 'case_detection_changed' as check_name,
                '{COAST}' as location, '' as detail"""
        )
    with tbcast.connect(tmp_path) as marts:
        changed, steady = (headline(marts, place)[1:] for place in (COAST, HIGHLANDS))
    assert re.match("WHO estimates .* fell by 21% .* a forecast of notifications", changed[0])
    assert steady[0].startswith("In 2023 there were")
    assert ["target is 90% lower" in " ".join(own) for own in (changed, steady)] == [False, True]


def test_an_empty_figure_names_the_input_that_it_needs(awkward_page):
    for figure, wanted in [
        ("fan_deaths", "tb_deaths"),
        ("burden", "life_table"),
        ("ageing", "population_projection"),
    ]:
        assert wanted in awkward_page.inner_text(f"#figure-{figure} .empty")
        assert awkward_page.locator(f"#figure-{figure} svg").count() == 0


def test_a_stand_in_is_named_as_one(awkward_page):
    opening = " ".join(findings(awkward_page))
    assert "this holds the population as it was in 2023" in opening
    assert f"The forecast of cases is a fallback: {MARKUP}." in opening
    assert "used a fallback" in awkward_page.inner_text("#figure-fan_rate .notes")


def test_a_vast_interval_is_cut_off_and_says_so(awkward_page):
    assert "cut off" in awkward_page.inner_text("#figure-fan_cases .notes")
    assert "000,000" not in awkward_page.text_content("#figure-fan_cases svg")
    assert numbers(awkward_page, "fan_cases")[-1]["upper"] == "1,000,000,000"


def test_the_settings_and_the_build_time_are_shown_but_no_path(awkward, awkward_page):
    text = awkward_page.inner_text("main")
    assert "90% interval" in text
    assert "95% interval" not in text
    assert "interval_level" in awkward_page.inner_text("#settings")
    assert "Built on 2030-01-02 at 03:04 UTC" in text
    assert "/private/folder" not in awkward.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("reduction", "words"),
    [
        ((0.5, 0.4, 0.6), "50% lower than in 2015 (95% interval 40% to 60%)"),
        ((-0.5, -0.6, -0.4), "50% higher than in 2015 (95% interval 40% to 60%)"),
        ((0.2, -0.3, 0.6), "20% lower than in 2015 (95% interval 60% lower to 30% higher)"),
        ((0.11, 0.108, 0.112), "11.0% lower than in 2015 (95% interval 10.8% to 11.2%)"),
    ],
)
def test_a_change_is_worded_by_its_direction(example, tmp_path, reduction, words):
    with edited(example, tmp_path / "tbcast.duckdb") as database:
        database.execute(
            """update tbcast__end_tb_progress
            set reduction = ?, reduction_lower = ?, reduction_upper = ?""",
            reduction,
        )
    with tbcast.connect(tmp_path) as marts:
        assert f"In 2035 the rate is forecast to be {words}." in " ".join(headline(marts, COAST))


def test_the_findings_do_not_import_altair():
    check = "import sys, tbcast.report.findings; print('altair' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "False"


def test_a_refusal_gives_the_remedy_and_keeps_the_earlier_report(example, tmp_path):
    report, database = tmp_path / "report.html", tmp_path / "tbcast.duckdb"
    report.write_text("earlier")
    with pytest.raises(
        ValueError, match=r"no location 'example cost'.*Did you mean 'Example Coast'"
    ):
        write_report(example.warehouse, report, locations=["example cost"])
    with edited(example, database) as connection:
        connection.execute("drop table tbcast__daly")
    with pytest.raises(ValueError, match=r"lacks tbcast__daly\. Run a whole build"):
        write_report(database, report)
    with pytest.raises(ValueError, match="cannot replace"):
        write_report(example.warehouse, database)
    assert report.read_text() == "earlier"


def test_cases_from_claims_are_called_so_and_drawn_by_both_rules(browser, example, tmp_path):
    with edited(example, tmp_path / "tbcast.duckdb") as database:
        database.execute(
            f"""insert into tbcast__claims_cohort values ('{COAST}', 5, 'no_drug', 'None', 9, 70);
            insert into tbcast__claims_by_year by name
            select *, 2020 as year, 40 as strict_cases from tbcast__claims_cohort"""
        )
    report = write_report(tmp_path, tmp_path / "report.html", locations=[COAST])
    with opened(browser, report) as page:
        assert "of TB from claims in" in findings(page)[1]
        assert not re.search("notified|Notifications from", page.text_content("main"), re.I)
        lines = {line["rule"]: line["value"] for line in numbers(page, "claims_rules")}
        assert lines == {"The rule in use": "70", "Two drugs within 90 days": "40"}
