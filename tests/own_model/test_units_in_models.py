"""Mapped cells are read with the headings, captions and marks around them."""

import pytest

from tests.own_model.support import Styled, block, workbook
from xlram.analyses import GLOSSARY
from xlram.intake.validation import validate
from xlram.own_model.model import open_model
from xlram.study.problems import Refusal

COLUMNS = ["ledger_entries.date,In!A3:A5", "ledger_entries.cost,In!B3:B5"]
ROWS = [[2020, 7], [2021, 8], [2022, 11]]


def read(folder, cells, lines, **more):
    model = workbook(folder / "model.xlsx", {"In": cells}, **more)
    (folder / "map.csv").write_text("\n".join(["name,reference,scale", *lines]), encoding="utf-8")
    with open_model(model, folder / "map.csv", [], GLOSSARY) as opened:
        return validate(opened.entries, GLOSSARY)


def costs(inputs):
    return list(inputs.values["ledger_entries"]["cost"])


@pytest.mark.parametrize(
    "top", [[[], ["FY", "Spent (KRW '000)"]], [["(단위: 천원)"], ["연도", "지출"]]]
)
def test_a_heading_or_caption_scales_a_column_unless_the_map_does(tmp_path, top):
    cells = block("A1", [*top, *ROWS])
    inputs = read(tmp_path, cells, COLUMNS)
    assert (costs(inputs), len(inputs.assumptions)) == ([7e3, 8e3, 11e3], 1)
    assert costs(read(tmp_path, cells, [COLUMNS[0], f"{COLUMNS[1]},1000"])) == [7e3, 8e3, 11e3]


def test_a_sum_among_the_bound_cells_is_left_out(tmp_path):
    cells = block("A3", [*ROWS[:2], [2021, ("=SUM(B3:B4)", 15)]])
    assert costs(read(tmp_path, cells, COLUMNS)) == [7, 8]


@pytest.mark.parametrize(
    "dollars", [{"B4": Styled(8, '"$"0')}, {"B2": "Spent (USD)"}, block("C3", [["USD"]] * 3)]
)
def test_dollars_are_refused_until_the_map_gives_that_currency(tmp_path, dollars):
    cells = block("A3", ROWS) | dollars
    with pytest.raises(Refusal) as refusal:
        read(tmp_path, cells, COLUMNS)
    assert "USD" in str(refusal.value.worded())
    inputs = read(tmp_path, cells, [*COLUMNS, "study_currency,USD"])
    assert (inputs.currency, costs(inputs)) == ("USD", [7, 8, 11])


@pytest.mark.parametrize("column", ["Cost [KRW]", "Cost '[KRW']", "[Cost '[KRW']]", "Cost (KRW)"])
def test_a_columns_name_may_hold_brackets(tmp_path, column):
    def add_table(book):
        name = "Cost (KRW)" if "(" in column else "Cost [KRW]"
        options = {"name": "Paid", "columns": [{"header": "FY"}, {"header": name}], "data": ROWS}
        book.worksheets()[0].add_table("A2:B5", options)

    lines = ["ledger_entries.date,Paid[FY]", f"ledger_entries.cost,Paid[{column}]"]
    assert costs(read(tmp_path, {}, lines, then=add_table)) == [7, 8, 11]
