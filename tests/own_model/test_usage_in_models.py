"""Models and files that count km, through every command that reads them."""

import json

import pytest

import xlram
from tests.analyses.life_data.records import NIST
from tests.own_model.support import Case, block, workbook
from tests.support.command import xlram as command
from xlram.analyses import GLOSSARY
from xlram.intake import from_workbook
from xlram.saving import template_workbook
from xlram.templates import TEMPLATES

SCALE = pytest.approx(606.528, abs=1e-3)  # NIST/SEMATECH e-Handbook, 8.4.1.3
IN_KM = "study_usage_unit=km"
COLUMNS = [
    f"life_data_records.{name},In!{at}11:{at}{10 + len(NIST)}"
    for name, at in zip(("hours", "state", "count"), "DEF", strict=True)
]
WHOLE = [f"life_data_records,In!D10:F{10 + len(NIST)}"]


def records(heading):
    return block("D10", [[heading, "state", "count"], *NIST])


@pytest.mark.parametrize("heading", ["km", "Age (km)"])
@pytest.mark.parametrize("lines", [COLUMNS, WHOLE])
@pytest.mark.parametrize("given", ["map", "name", "setting"])
def test_a_mapped_table_is_read_in_the_unit_of_use(tmp_path, heading, lines, given):
    case = Case(
        tmp_path,
        inputs=records(heading) | {"H1": "km"},
        base=[*lines, *["study_usage_unit,km"] * (given == "map")],
        names={"study_usage_unit": "=In!$H$1"} if given == "name" else None,
    )
    found = case.json("run", "-o", case.copy, *["--set", IN_KM] * (given == "setting"))
    assert found["values"]["life_data_scale"] == SCALE


def test_compare_and_fill_take_outputs_in_the_unit_of_use(tmp_path):
    lines = [*COLUMNS, "study_usage_unit,km", "life_data_scale,Out!B1"]
    case = Case(tmp_path, {"A1": "Scale (km)", "B1": "606.53 km"}, [], records("Age (km)"), lines)
    assert case.differences("--tolerance", "0.01%") == []
    case = Case(tmp_path, {"A1": "Scale (km)"}, [], records("Age (km)"), lines)
    assert case.filled().value(1, 2) == SCALE


def test_a_heading_in_hours_is_refused_where_km_are_counted(tmp_path):
    case = Case(tmp_path, inputs=records("Age (hours)"), base=[*COLUMNS, "study_usage_unit,km"])
    assert "in km" in case.refusal("check")


@pytest.mark.parametrize(("heading", "in_km"), [("Age (km)", True), ("Age (hours)", False)])
def test_a_proposed_map_names_the_unit_of_use(tmp_path, heading, in_km):
    cells = records(heading) | {"A1": "Range (km)", "B1": 400}
    model, proposed = workbook(tmp_path / "model.xlsx", {"In": cells}), tmp_path / "map.csv"
    assert command("map", model, "--template", "life-data", "-o", proposed).exit_code == 0
    assert ("study_usage_unit,km" in proposed.read_text(encoding="utf-8-sig")) == in_km
    result = command("run", model, "--map", proposed, "--json", "-o", tmp_path / "result.xlsx")
    assert json.loads(result.stdout)["values"]["life_data_scale"] == SCALE


def test_settings_are_read_in_the_unit_of_use_wherever_it_is_set(tmp_path):
    table = tmp_path / "records.csv"
    rows = [["km", "state", "count"], [54, "F", 9], *NIST[1:]]
    table.write_text("\n".join(",".join(map(str, row)) for row in rows))
    settings = [f"life_data_records=@{table}", "life_data_records[km=54 km].count=1", IN_KM]
    model = workbook(tmp_path / "model.xlsx", {"In": {}})
    options = [word for each in settings for word in ("--set", each)]
    result = command("run", model, "--json", "-o", tmp_path / "result.xlsx", *options)
    assert json.loads(result.stdout)["values"]["life_data_scale"] == SCALE


@pytest.mark.parametrize("language", ["en", "ko"])
def test_a_template_in_km_assumes_nothing_of_its_own_units(tmp_path, language):
    path = tmp_path / "log.xlsx"
    path.write_bytes(template_workbook(TEMPLATES["repair-log"], GLOSSARY, True, language))
    assert xlram.load(path)["study_usage_unit"] == "km"
    assert from_workbook(path, GLOSSARY).assumptions == []


def test_a_first_state_of_failure_is_no_heading_but_one_among_headings_is(tmp_path):
    cells = block("D10", [["hours", "failure", "count"], *NIST])
    for lines in (COLUMNS, [each.replace("11:", "10:") for each in COLUMNS]):
        case = Case(tmp_path, inputs=cells, base=lines)
        assert case.json("run", "-o", case.copy)["values"]["life_data_scale"] == SCALE
