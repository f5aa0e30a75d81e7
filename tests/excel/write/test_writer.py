"""The writer's guards, and proof that the tests' own checks can fail."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.repair import repair_causes
from tests.support.uav import uav
from tests.support.workbooks import Workbook, assert_sound, formula_cells, result_of, rewritten
from xlram.document.blocks import Calc, Figure, Figures, Page, Paragraph
from xlram.document.document import Document, WritingError
from xlram.excel.write.book import write_book
from xlram.excel.write.number_formats import SEPARATED_IF_LARGE, input_format, linked_format
from xlram.study.fields import Field
from xlram.words import Ref, Text

SMALL = uav(
    "maintainability",
    maintainability_step=500,
    decision_evidence=[["basis", "years"], ["maker", 5]],
)
SHEET = "xl/worksheets/sheet3.xml"


def written(*blocks):
    return write_book(Document([Page(Text("Summary"), "A title", blocks)]))


def damaged(tmp_path, part, old, new):
    path = tmp_path / "damaged.xlsx"
    path.write_bytes(rewritten(result_of(SMALL, tmp_path).path, part, old, new))
    return path


def test_a_planted_wrong_value_is_caught(tmp_path):
    path = damaged(tmp_path, SHEET, r"<v>11566\.\d+</v>", "<v>11566.1</v>")
    ((sheet, _, _, stored, computed),) = Workbook(path).wrong_stored_values()
    assert (sheet, stored, computed) == ("Maintainability", 11566.1, pytest.approx(1e6 / 86.46))


@pytest.mark.parametrize(
    "part, old, new, cause",
    [
        (SHEET, r"<v>11566\.\d+</v>", "<v>nan</v>", "as a number"),
        (SHEET, r"_xlfn\.GAMMA\(", "GAMMA(", "lacks _xlfn."),
        ("xl/workbook.xml", 'name="annual_hours"', 'name="KF21"', "bad name"),
        ("xl/workbook.xml", 'name="annual_hours"', 'name="decision_evidence"', "used twice"),
        ("xl/tables/table1.xml", 'name="basis"', 'name="other"', "differs from its cells"),
    ],
)
def test_what_makes_excel_offer_a_repair_is_caught(part, old, new, cause, tmp_path):
    assert any(cause in found for found in repair_causes(damaged(tmp_path, part, old, new)))


@pytest.mark.parametrize(
    "calc",
    [
        Calc("=1", math.inf),
        Calc("=NOW()", 1),
        Calc("=XLOOKUP(1,2,3)", 1),
        Calc("=no_such_name", 1),
        Calc("={no.such}", 1),
        Calc("=" + "1+" * 5000 + "1", 1),
    ],
)
def test_the_writer_refuses_what_would_be_wrong_in_excel(calc):
    with pytest.raises(WritingError):
        written(Paragraph(calc))


@settings(max_examples=12)
@given(
    st.lists(
        st.floats(-1e9, 1e9)
        | st.floats(-1, 1)
        | st.sampled_from([7.8125e11, 0.5, 2.5, 1.005, 999.995]),
        min_size=20,
        max_size=20,
    )
)
def test_sentences_round_as_a_sheet_does(tmp_path_factory, numbers):
    figures = [
        Figure(Field(f"xlram_n{n}", Text("Value"), default=x), value=x)
        for n, x in enumerate(numbers)
    ]
    sentences = [
        Paragraph(Text("{x} {x:.0f} {x:.2f} {x:.1%} {x:money}", x=Ref(f"xlram_n{n}")))
        for n in range(len(numbers))
    ]
    path = tmp_path_factory.mktemp("sentences") / "book.xlsx"
    path.write_bytes(written(Figures(None, figures), *sentences))
    assert Workbook(path).wrong_stored_values() == []


@pytest.mark.parametrize("value", [0.1 + 0.2, 1e22, -7, True, "", "#N/A", "a < b & SORT(c)"])
def test_a_stored_value_reads_back_exactly(value, tmp_path):
    formula = f'="{value}"' if isinstance(value, str) else f"={value}".upper()
    (tmp_path / "book.xlsx").write_bytes(written(Paragraph(Calc(formula, value))))
    ((_, found, stored),) = formula_cells(tmp_path / "book.xlsx")["Summary"]
    assert (found.lstrip("="), stored) == (formula[1:], value)
    assert isinstance(stored, bool) == isinstance(value, bool)


@pytest.mark.parametrize(
    "text", ["=1+1", "https://example.org", "<r>x</r>", '"&{a}&"', "007", "가" * 300]
)
def test_a_users_text_stays_text(text, tmp_path):
    inputs = {
        "study_title": text,
        "study_author": text,
        "study_marking": "A & B",
        "decision_evidence": [["basis", "years"], [text, 5], ["b", 6]],
    }
    workbook = result_of(inputs, tmp_path)
    assert_sound(workbook)
    for cell in (workbook.cell("study_title"), workbook.cell("decision_evidence", 0, "basis")):
        assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)
    assert all(sheet.oddHeader.center.text.endswith("A && B") for sheet in workbook.book)


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ([2.97219663817084], "General"),  # beside a condition it fills the cell with ###
        ([1234.5, 1e-8], "General"),  # six decimals would show 0.0
        ([5000, 1 / 3], "#,##0.0#####"),
        ([5000, -15_000_000], "#,##0"),
    ],
)
def test_an_unusual_input_stays_readable(typed, code):
    assert input_format(Field("shape", Text("Shape")), typed).code == code


@pytest.mark.parametrize(
    ("value", "code"), [(0.0, SEPARATED_IF_LARGE), (0.0512345678, "0.0#####"), (2.97239, "0.0###")]
)
def test_a_small_linked_value_is_written_out_plainly(value, code):
    assert linked_format(Field("shape", Text("Shape")), value).code == code
