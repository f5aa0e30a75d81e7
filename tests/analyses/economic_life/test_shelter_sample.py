"""The sample, as a user gets it, against every printed row of Kim et al. 2024."""

import pytest

import xlram
from tests.support.workbooks import Workbook, assert_sound
from xlram.analyses import GLOSSARY
from xlram.saving import template_workbook
from xlram.templates import TEMPLATES

# In thousands of KRW.
TABLE_1 = {
    1: 2652900, 2: 1346053, 3: 910564, 4: 692914, 5: 562401, 10: 301942, 11: 278368, 12: 258753,
    13: 242185, 14: 228011, 15: 215752, 16: 205048, 17: 195626, 18: 187271, 19: 179815, 20: 173123,
    25: 147913, 26: 144076, 27: 140537, 28: 137264, 29: 134228, 30: 131407,
}  # fmt: skip
TABLE_2 = {
    1: (404864, 461474),
    2: (604304, 688801),
    3: (735289, 838102),
    4: (832063, 948407),
    5: (908321, 1035328),
    6: (970912, 1106671),
    7: (1023749, 1166896),
    8: (1069278, 1218792),
    9: (1109131, 1264217),
    10: (1144447, 1304471),
    21: (1377258, 1569835),
    22: (1390516, 1584947),
    23: (1402992, 1599167),
    24: (1414752, 1612572),
    25: (1425857, 1625229),
    26: (1436358, 1637199),
    27: (1446303, 1648535),
    28: (1455734, 1659284),
    29: (1464687, 1669489),
    30: (1473197, 1679189),
}
TABLE_3 = {
    1: (3057763, 3114374),
    2: (1950356, 2034854),
    3: (1645853, 1748666),
    4: (1524977, 1641322),
    5: (1470721, 1597729),
    6: (1446367, 1582126),
    7: (1437154, 1580301),
    8: (1436193, 1585707),
    9: (1439929, 1595015),
    10: (1446390, 1606414),
    21: (1544344, 1736921),
    22: (1552130, 1746561),
    23: (1559626, 1755801),
    24: (1566836, 1764656),
    25: (1573770, 1773142),
    26: (1580434, 1781275),
    27: (1586840, 1789072),
    28: (1592997, 1796548),
    29: (1598915, 1803717),
    30: (1604604, 1810596),
}
TABLE_8 = {  # the loss, in µm a year or mm in 8 years; the cycle in years
    "C3": (50, 12),
    "C4": (80, 7.5),
    "Wanning": (1, 4.8),
    "Qionghai": (0.4, 12),
    "Qingdao": (0.35, 13.7),
    "Jiangjin": (0.3, 16),
    "Mild A": (1, 4.8),
    "Mild B": (0.7, 6.9),
    "Mild C": (0.6, 8),
}


def run_sample(folder, language="en"):
    path = folder / "shelter.xlsx"
    path.write_bytes(template_workbook(TEMPLATES["economic-life"], GLOSSARY, True, language))
    xlram.run(path).save(folder / "result.xlsx")
    return Workbook(folder / "result.xlsx")


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return run_sample(tmp_path_factory.mktemp("shelter"))


def live(result, table, row, column):
    cell = result.cell(table, row, column)
    assert cell.data_type == "f"
    return result.computed(cell)


def thousands(result, source, year, column):
    row = 30 * source + year - 1
    return pytest.approx(live(result, "economic_life_steps", row, column) / 1000, abs=1)


def test_tables_1_to_3_are_live_formulas(result):
    assert len(TABLE_2) == len(TABLE_3) == 20
    for source in (0, 1):
        for year, printed in TABLE_1.items():
            assert printed == thousands(result, source, year, "capital_recovery")
        for column, table in (("equivalent_cost", TABLE_2), ("eac", TABLE_3)):
            for year, printed in table.items():
                assert printed[source] == thousands(result, source, year, column)


def test_table_8_is_live_formulas(result):
    losses = [live(result, "corrosion_category_rates", row, "rate_um") for row in range(2)]
    losses += [live(result, "corrosion_sites", row, "loss") for row in range(7)]
    found = {
        live(result, "corrosion_lives", row, "case"): (
            loss,
            round(live(result, "corrosion_lives", row, "years"), 1),
        )
        for row, loss in enumerate(losses)
    }
    assert found == TABLE_8
    means = {
        "corrosion_category_mean_rate": (65, 0),
        "corrosion_category_mean_years": (9.2, 1),
        "corrosion_measured_mean_loss": (0.62, 2),
        "corrosion_measured_mean_years": (7.7, 1),
    }
    for name, (printed, digits) in means.items():
        assert round(live(result, name, None, None), digits) == printed


def test_the_decision_takes_table_9(result):
    assert [round(row["years"], 1) for row in result["decision_basis"]] == [8, 7, 12, 7.5, 7.7]
    assert result["decision_recommended_years"] == 8


def test_the_summary_says_that_eq_2_has_no_optimum(result):
    assert "By Eq. 2 there is no optimum for OPUS, PBL" in result.text("Summary")
    assert_sound(result)


def test_edits_reach_the_decision(tmp_path):
    result = run_sample(tmp_path)
    result.edit("corrosion_measurements", 2.8, row=8, column="loss_mm")  # as Table 6 prints it
    assert result["corrosion_measured_mean_years"] == pytest.approx(0.6 * 8 * 7 / 6.15)
    assert result["decision_recommended_years"] == 7
    result.edit("economic_life_method", "standard")
    assert result["decision_recommended_years"] == 1  # Mild A now lasts 1.7 years
    result.edit("decision_method", "published")
    assert result["decision_median_years"] == 7.5  # of 5.5, 7.5 and 12
    assert result["xlram_failed"] is False


def test_the_korean_sample_is_sound(tmp_path):
    result = run_sample(tmp_path, "ko")
    assert "최적점 없음" in result.text("경제수명")
    assert_sound(result)
