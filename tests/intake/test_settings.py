import pytest

from tests.intake.support import CLEAN, DATA, GLOSSARY, HEADER, LEDGER, filled, read, say
from xlram.intake import apply_settings, from_mapping
from xlram.study.problems import Place


def after(*settings, header=HEADER):
    given = from_mapping({"demo_mtbf": 5, "demo_parts": [header, *DATA]}, GLOSSARY)
    apply_settings(given, settings, GLOSSARY)
    return given


def from_csv(folder, content):
    (path := folder / "부품.csv").write_bytes(content)
    return after(f"demo_parts=@{path}")


def test_scalars_are_set_and_blanked():
    entries = after("study_title=a=b [c]", "DEMO_MTBF=6", "demo_mtbf=", "demo_parts=").by_name
    assert (entries["study_title"].value, entries["demo_mtbf"].value) == ("a=b [c]", None)
    assert filled(entries["demo_parts"]) == {}


def test_cells_are_set_in_present_and_absent_columns():
    given = after("demo_parts[part=VALVE].price=7", "'demo_parts[price=₩100].quantity=2'")
    rows = given.by_name["demo_parts"]
    assert filled(rows) == CLEAN | {"price": [100, 7], "quantity": [2, None]}
    assert read(rows).place(1, "price") == Place("--set")


def test_a_set_cell_is_not_scaled_by_its_heading():
    given = after("demo_parts[part=pump].price=7", header=["part", "price (만원)", "repair_days"])
    assert filled(given.by_name["demo_parts"])["price"] == [7, 2_500_000]


def test_a_cell_of_a_default_table():
    rows = after("demo_ledger[date=2021].cost=9").by_name["demo_ledger"]
    assert filled(rows, LEDGER) == {"date": [2020, 2021], "cost": [1, 9]}


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("demo_mtbf", "not a setting"),
        ("demo_mtb=1", "No input"),
        ("demo_mtbf[a=1].b=1", "one value"),
        ("demo_parts=1", "is a table"),
        ("demo_parts[part=hose].price=1", "0 rows"),
        ("demo_parts[quantity=1].price=1", "2 rows"),
        ("demo_parts[part=pump].prize=1", "no column prize"),
        ("demo_parts=@absent.csv", "no such file"),
    ],
)
def test_is_refused(setting, words):
    [fault] = after(setting).problems
    assert words in say(fault.cause)


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp949"])
def test_csv_files(tmp_path, encoding, separator):
    text = 'Parts, all; 2024\r\n\r\npart~price~repair_days\r\n펌프~"1,000"~3주\r\nvalve~250~4\r\n'
    rows = from_csv(tmp_path, text.replace("~", separator).encode(encoding)).by_name["demo_parts"]
    assert filled(rows) == {"part": ["펌프", "valve"], "price": [1000, 250], "repair_days": [21, 4]}
    assert read(rows).place(1, "price") == Place("부품.csv", "B5")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"part,price,repair_days\npump,1,000,3\n", "more cells"),
        (b"part,price,repair_days,note\npump,1,500,3,\nvalve,2,4,\n", "more cells"),
        (b'part,price,repair_days\n"pump,1,3\nvalve,2,4\n', "not closed"),
        ("part,price,repair_days\nнасосы,1,3\n".encode("cp1251"), "CP949"),
        (b"PK\x03\x04", "a workbook"),
        (b"part,price,repair_days\npu\0mp,1,3\n", "not text"),
        (b"", "no rows"),
        (b"part,price,repair_days\n" + b"a,1,1\n" * 500_100, "limit of 500,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_csv_is_refused(tmp_path, content, words):
    [fault] = from_csv(tmp_path, content).problems
    assert words in say(fault.cause)


def test_a_decimal_comma_in_one_column_puts_another_in_doubt(tmp_path):
    rows = from_csv(tmp_path, b"part;price;repair_days\npump;1.095;3,5\n").by_name["demo_parts"]
    assert [(fault.column, fault.found) for fault in read(rows).problems] == [("price", "1.095")]
