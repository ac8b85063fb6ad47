"""One simulated cohort with known cases, and the many ways in which an insurer could write it."""

from collections import Counter

import numpy as np
import pandas as pd

from simulated import grid, write

PLACES, YEARS = ["Alder", "Birch"], range(2013, 2018)
# Each kind of person: their diagnoses and drugs by day, and the step that leaves them out.
KINDS = {
    "case": ([(0, "tb"), (0, "other"), (400, "tb")], [(9, "four"), (70, "two")], "case"),
    "late_code": ([(-40, "other"), (0, "tb")], [(0, "four")], "case"),
    "reactivated": ([(0, "latent"), (0, "tb")], [(20, "four")], "case"),
    "asthma": ([(0, "other")], [(0, "decoy")], "no_tb_diagnosis"),
    "latent": ([(0, "latent")], [(0, "one")], "latent_only"),
    "ruled_out": ([(0, "tb"), (9, "latent")], [(9, "one"), (40, "two")], "latent_only"),
    "hiv": ([(0, "tb"), (0, "hiv")], [(3, "four")], "hiv"),
    "untreated": ([(0, "tb")], [(-45, "four"), (0, "decoy")], "no_drug"),
}
ICD10 = {"tb": "A15.0 A16.2 A19.9", "latent": "R76.1 Z22.7", "hiv": "B20.1 Z21", "other": "J18.9"}
ICD9 = {"tb": "011.90 010.0 018", "latent": "795.51", "hiv": "042 V08", "other": "250.01 486"}
SNOMED = {"tb": "154283005", "latent": "11999007", "hiv": "86406008", "other": "195967001"}
DRUGS = {
    "four": "RHZE|2HRZE/4HR|Rimstar 4-FDC|J04AM06|피라진아미드정500mg|吡嗪酰胺片|ｴﾀﾝﾌﾞﾄｰﾙ錠",
    "two": "RH 150/75|Rifinah 300|H+R|rifampicin and isoniazid",
    "one": "INH 300 mg|이소니아지드정100mg|异烟肼片|イソニアジド錠１００ｍｇ",
    "decoy": "Salbutamol 100 mcg INH|5-aminosalicylic acid|Ofloxacin eye drops|vitamin E",
}
NATIONAL = {
    "four": "00068051030",
    "two": "00068050960",
    "one": "00555007102",
    "decoy": "00173068220",
}
# Of the person, the diagnosis's date and code, the drug's date and text, the sex and the birth.
HEADERS = {
    "plain": "person_id date icd10_{} date drug sex birth_date",
    "omop": "person_id condition_start_date - drug_exposure_start_date drug_source_value "
    "gender_concept_id birth_datetime",
    "korea": "PERSON_ID RECU_FR_DT SUB_SICK{} RECU_FR_DT GNL_NM_CD SEX 생년월일",
    "taiwan": "ID FUNC_DATE ACODE_ICD9_{} DRUG_DATE DRUG_NO ID_SEX ID_BIRTHDAY",
    "japan": "加入者ID 診療年月日 傷病名コード{} 調剤年月日 医薬品名 男女区分 生年月日",
    "us": "ENROLID SVCDATE DX{} FILL_DT NDCNUM SEX DOB",
}
SEXES = {"omop": (8532, 8507), "japan": (2, 1), "us": (2, 1)}
CHOICES = {
    "headers": list(HEADERS),
    "system": ["icd10", "icd9", "mixed", "snomed"],
    "spelling": ["{}", "no dot", "ICD: {}", "{} (confirmed)"],
    "layout": ["rows", "columns", "one cell"],
    "drugs": ["texts", "national"],
    "traits": ["every claim", "persons", "last diagnosis", "dispensings", "age"],
    "months": [None, "diagnoses", "dispensings"],
    "row_numbers": [False, True],
}


def cohort(size=640):
    rng = np.random.default_rng(0)
    people = pd.DataFrame({"kind": rng.choice(list(KINDS), size), "age": rng.integers(2, 90, size)})
    people["person"] = [f"00secret{number}" for number in range(size)]
    people["day"] = pd.Timestamp("2013-01-01") + pd.to_timedelta(
        np.arange(size) * 1825 // size, "D"
    )
    people["sex"], people["location"] = (
        rng.choice(["female", "male"], size),
        rng.choice(PLACES, size),
    )
    people["born"] = people.day - pd.to_timedelta((people.age + 0.5) * 365.25 // 1, "D")
    return people


def true_steps(people):
    steps = people.kind.map(lambda kind: KINDS[kind][2])
    is_washed_out = (people.day.dt.year == YEARS[0]) & steps.isin(["case", "hiv", "no_drug"])
    return steps.mask(is_washed_out, "washout")


def true_cases(people):
    cases = people[true_steps(people) == "case"]
    bands = (cases.age // 5 * 5).clip(upper=85)
    return Counter(zip(cases.location, cases.day.dt.year, cases.sex, bands, strict=True))


def shapes(count):
    """Give shapes in which every choice occurs, in seeded combinations."""
    rng = np.random.default_rng(1)
    drawn = {name: rng.permutation(count) % len(options) for name, options in CHOICES.items()}
    return [{name: CHOICES[name][drawn[name][i]] for name in CHOICES} for i in range(count)]


def _claims(people, which):
    rows = [
        (index, day + pd.Timedelta(days=lag), what)
        for index, kind, day in zip(people.index, people.kind, people.day, strict=True)
        for lag, what in KINDS[kind][which]
    ]
    claims = pd.DataFrame(rows, columns=["index", "date", "what"]).join(people, on="index")
    # The last people's drugs come in the year after the diagnoses end.
    return claims[claims.date.dt.year.between(YEARS[0], YEARS[-1] + which)].reset_index(drop=True)


def _code(claim, shape, rng):
    is_old = shape["system"] == "icd9" or (shape["system"] == "mixed" and claim.date.year < 2016)
    system = SNOMED if shape["system"] == "snomed" else ICD9 if is_old else ICD10
    code = rng.choice(system[claim.what].split())
    return (
        code.replace(".", "") if shape["spelling"] == "no dot" else shape["spelling"].format(code)
    )


def _dates(days, style, *, by_month=False):
    if style in ("taiwan", "japan"):
        years = (days.dt.year - 1911).astype(str).str.zfill(3)
        if style == "japan":
            years = (days.dt.year - np.where(days.dt.year > 1988, 1988 - 400, 1925 - 300)).astype(
                str
            )
        return years + days.dt.strftime("%m" if by_month else "%m%d")
    forms = {"korea": ("%Y%m%d", "%Y%m"), "us": ("%m/%d/%Y", "%m/%Y")}
    return days.dt.strftime(forms.get(style, ("%Y-%m-%d", "%Y-%m"))[by_month])


def _traits(rows, shape):
    style = shape["headers"]
    sex, birth = HEADERS[style].split()[5:]
    codes = dict(zip(["female", "male"], SEXES.get(style, "FM"), strict=True))
    traits = pd.DataFrame({"location": rows.location, sex: rows.sex.map(codes).astype(str)})
    if shape["traits"] == "age":
        return traits.assign(age=((rows.date - rows.born).dt.days // 365.25).astype(int))
    return traits.assign(**{birth: _dates(rows.born, style)})


def tables_of(people, **given):
    shape = {name: options[0] for name, options in CHOICES.items()} | given
    rng, style, where = np.random.default_rng(2), shape["headers"], shape["traits"]
    person, diagnosed, code, dispensed, drug = HEADERS[style].split()[:5]
    seen, given = _claims(people, 0), _claims(people, 1)
    seen["code"] = [_code(claim, shape, rng) for claim in seen.itertuples()]
    if shape["layout"] != "rows":
        seen["code"] = seen.groupby(["index", "date"]).code.transform(lambda c: ";".join(c[::-1]))
        seen = seen.drop_duplicates(["index", "date"])
    codes = (
        seen.code.str.split(";", expand=True) if shape["layout"] == "columns" else seen[["code"]]
    )
    names = ["condition_concept_id", "condition_source_value"]
    codes.columns = [names[n] if code == "-" else code.format(n + 1) for n in range(codes.shape[1])]
    days = _dates(seen.date, style, by_month=shape["months"] == "diagnoses")
    diagnoses = pd.DataFrame({person: seen.person, diagnosed: days}).join(codes)
    texts = NATIONAL if shape["drugs"] == "national" else DRUGS
    dispensings = pd.DataFrame(
        {
            person: given.person,
            dispensed: _dates(given.date, style, by_month=shape["months"] == "dispensings"),
            drug: [rng.choice(texts[what].split("|")) for what in given.what],
            "note": "secret note",
        }
    )
    tables = {"population": grid(PLACES, YEARS, ["0-64", "65+"], population=100_000)}
    if where == "persons":
        tables["persons"] = pd.DataFrame({person: people.person}).join(_traits(people, shape))
    elif where == "dispensings":
        dispensings = dispensings.join(_traits(given, shape))
    else:
        rows = seen.drop_duplicates("index", keep="last") if where == "last diagnosis" else seen
        diagnoses = diagnoses.join(_traits(rows, shape))
    if shape["row_numbers"] and person != "ID":
        diagnoses.insert(0, "id", range(1, len(diagnoses) + 1))
    if shape["system"] == "snomed":
        meanings = ["active", "latent", "B20", "J45"]
        tables["diagnosis_codes"] = pd.DataFrame({"code": SNOMED.values(), "meaning": meanings})
    if shape["drugs"] == "national":
        codes = [code.lstrip("0") for code in NATIONAL.values()]
        drugs = ["HRZE", "J04AM02", "isoniazid", "salbutamol"]
        tables["drug_codes"] = pd.DataFrame({"code": codes, "drug": drugs})
    return tables | {"diagnoses": diagnoses, "dispensings": dispensings}


def steady(per_year=48, years=range(2012, 2018), location="A", drug="HRZE"):
    """Give evenly spaced people, each with one diagnosis and one drug on the same day."""
    days = [
        pd.Timestamp(year, 1, 1) + pd.Timedelta(days=n * 365 // per_year)
        for year in years
        for n in range(per_year)
    ]
    rows = pd.DataFrame({"date": days, "location": location, "drug": drug, "icd10": "A15.0"})
    rows["person_id"] = [f"secret{location}{drug}{n}" for n in rows.index]
    return rows.assign(sex=np.resize(["F", "M"], len(rows)), birth_date="1970-06-15")


def write_claims(folder, diagnoses, dispensings=None, **more):
    dispensings = diagnoses if dispensings is None else dispensings
    places = sorted(set(diagnoses.location))
    tables = {
        "diagnoses": diagnoses.drop(columns="drug"),
        "dispensings": dispensings[["person_id", "date", "drug"]],
        "population": grid(places, range(2010, 2020), ["0-64", "65+"], population=100_000),
    }
    return write(folder, tables | more)
