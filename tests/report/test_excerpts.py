"""An excerpt marks a gap only where it leaves rows out, before and after an edit."""

from pathlib import Path

import xlram
from tests.support.workbooks import result_of

SAMPLE = Path(__file__).parents[2] / "samples/economic-life.xlsx"


def test_the_gap_follows_the_answer(tmp_path):
    inputs = xlram.load(SAMPLE)
    workbook = result_of(inputs, tmp_path)
    sheet = workbook.book["Economic life"]
    title = next(cell for cell in sheet["A"] if str(cell.value).startswith("The first source"))

    def shown(column):
        return [workbook.computed(sheet.cell(title.row + n, column)) for n in range(2, 14)]

    assert shown(2) == list(range(1, 13))  # the paper's life is 8 years
    assert "…" not in shown(1)

    workbook.edit("economic_life_investment", 2 * inputs["economic_life_investment"])
    life = workbook["economic_life_results"][0]["years"]
    assert 10 < life < 29
    assert shown(2) == [*range(1, 7), "", *range(int(life) - 2, int(life) + 3)]
    assert shown(1)[6] == "…"
