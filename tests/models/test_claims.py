"""Cases from simulated claims, whose true cases are known."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest

from replay import BuildStoppedError
from simulated import grid, modelled, write

KINDS = ["case", "no_tb_diagnosis", "latent_only", "hiv", "no_drug"]
CODES = ["A15.0", "A162", "a19", "P37.0", "U843", "U88.1"]
DRUGS = ["Isoniazid 100 mg", "RIFAMPIN", "HRZE", "J04AM02", "H+R", "P-aminosalicylic acid", "lfx"]


def simulated_claims():
    rng, diagnoses, dispensings, truth = np.random.default_rng(0), [], [], []
    for number in range(3000):
        kind, sex, person = rng.choice(KINDS), rng.choice(["female", "male"]), f"secret{number}"
        day = pd.Timestamp("2013-01-01") + pd.Timedelta(days=rng.integers(5 * 365))
        age = rng.integers(90)
        born = (day - pd.DateOffset(years=age, days=rng.integers(1, 360))).date()
        code = {"no_tb_diagnosis": "P37.1", "latent_only": "Z22.7"}.get(kind, rng.choice(CODES))
        claims = [(day, code), (day, code), (day + pd.Timedelta(days=400), code)]
        claims += [(day, "B20.1")] * (kind == "hiv")
        diagnoses += [(person, d.date(), c, sex, born) for d, c in claims if d.year < 2018]
        lag = -5 if kind == "no_drug" else rng.integers(30)
        dispensings.append((person, (day + pd.Timedelta(days=lag)).date(), rng.choice(DRUGS)))
        dispensings.append((person, day.date(), "vitamin E"))
        is_washed_out = day.year == 2013 and kind not in KINDS[1:3]
        truth.append(("washout" if is_washed_out else kind, day.year, sex, 65 * (age >= 65)))
    return truth, {
        "diagnoses": pd.DataFrame(
            diagnoses, columns=["person_id", "date", "icd10", "sex", "birth_date"]
        ),
        "dispensings": pd.DataFrame(dispensings, columns=["person_id", "date", "drug"]),
        "population": grid(ages=["0-64", "65+"], population=100_000).drop(columns="location"),
    }


def test_claims_give_the_true_cases_and_no_ids(replay, tmp_path):
    truth, tables = simulated_claims()
    build = replay(write(tmp_path, tables))
    cells = modelled(build.mart("incidence")).set_index(["year", "sex", "age_start"]).cases
    assert cells.to_dict() == Counter(person[1:] for person in truth if person[0] == "case")
    steps, kinds = build.mart("claims_cohort"), Counter(person[0] for person in truth)
    assert steps.people_remaining.min() == kinds.pop("case")
    assert steps.set_index("step").people_left_out.to_dict() == kinds
    assert build.failed_data_tests() == []
    for name in build.built:
        if name.startswith(("tbcast__", "int_", "fit_")):
            assert "secret" not in build.table(name).to_csv()
    assert build.change(washout_years=0).mart("incidence").year.min() == 2013


def test_a_claim_with_a_bad_date_names_its_row(replay, tmp_path):
    tables = simulated_claims()[1]
    tables["dispensings"].loc[5, "date"] = "2015-02-30"
    message = r'dispensings.csv, row 7, column "date": this is no date'
    with pytest.raises(BuildStoppedError, match=message) as stop:
        replay(write(tmp_path, tables)).mart("incidence")
    assert "secret" not in str(stop.value)
