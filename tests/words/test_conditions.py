"""A condition gives the same answer in Python and, as a formula, in a spreadsheet engine."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.workbooks import Workbook
from xlram.document.blocks import Form, FormTable, Page, Paragraph, Question
from xlram.document.document import Document
from xlram.excel.write.book import write_book
from xlram.study.columns import as_array
from xlram.study.fields import Field, Table
from xlram.words import Either, Ref, Text

LABEL = Text("Value")
SCALARS = [Field("t_a", LABEL, optional=True), Field("t_b", LABEL, optional=True)]
SCALARS.append(Field("t_word", LABEL, kind="text", optional=True))
COLUMNS = [Field("name", LABEL, kind="text"), Field("x", LABEL, optional=True), Field("y", LABEL)]
TABLES = [Table("t_rows", LABEL, COLUMNS), Table("t_absent", LABEL, COLUMNS, optional=True)]
A, B, WORD = (Ref(field.name) for field in SCALARS)
NAME, X, Y = (Ref("t_rows", None, column.name) for column in COLUMNS)
ABSENT = Ref("t_absent", None, "x")
CONDITIONS = [
    A, ~A, A > B, ~(A > B), A + B >= 2, (A * 2).equals(B), A.given & B.blank, A.blank | (B <= 0),
    X > Y, X.blank & (Y > A), (X - Y < 0) | (A > 1), ~(X > 0).in_any_row, X[0] > 1,
    X.total > Y.total, (X > 0).total.equals(2), (X.given).total < 3,
    WORD.is_("a*"), WORD.among(NAME), NAME.is_(WORD) & (Y > 0), WORD.given & ~WORD.among(NAME),
    Ref("t_rows").given, Ref("t_absent").blank, ABSENT > 0, ABSENT.total.equals(0), ~(ABSENT > 0),
]  # fmt: skip
numbers = st.integers(-1, 2).map(float)
maybe = st.none() | numbers
words = st.sampled_from(["a*", "A*", "ab"])


@settings(max_examples=25)
@given(
    maybe,
    maybe,
    st.none() | words,
    st.lists(st.tuples(words, maybe, numbers), min_size=1, max_size=4),
)
def test_python_and_the_sheet_agree(tmp_path_factory, a, b, word, rows):
    cells = dict(zip(("name", "x", "y"), zip(*rows, strict=True), strict=True))
    values = {"t_a": a, "t_b": b, "t_word": word, "t_absent": None}
    values["t_rows"] = {column.name: as_array(column, cells[column.name]) for column in COLUMNS}
    blocks = [
        Form(LABEL, [Question(field, values[field.name]) for field in SCALARS], live=True),
        FormTable(TABLES[0], cells, live=True),
        *(Paragraph(Either(condition, "holds", "does not")) for condition in CONDITIONS),
        *(Paragraph(Text("{x:.1f}", x=x)) for x in (A - B * 2, X.total + A, (X > Y).total)),
    ]
    declared = {each.name: each for each in SCALARS + TABLES}
    path = tmp_path_factory.mktemp("conditions") / "book.xlsx"
    path.write_bytes(write_book(Document([Page(LABEL, LABEL, blocks)], declared, values)))
    assert Workbook(path).wrong_stored_values() == []


def test_pythons_own_and_is_rejected():
    with pytest.raises(TypeError, match="Combine conditions"):
        _ = (A > 0) and (B > 0)
