"""A live excerpt of a long table, as the papers print theirs: the start, then the answer."""

from xlram.document.blocks import Column, Excerpt, Grid, cell
from xlram.excel.write.source import Source
from xlram.study.fields import Field, Table
from xlram.words import Text
from xlram.words.wording import is_number

HEAD_ROWS = 6
GAP = HEAD_ROWS + 1  # this row shows "…" where any are left out
EITHER_SIDE = 2
ROW = Field("row", Text("Row of the full table"), kind="whole")


def excerpt_grid(block: Excerpt, source: Source) -> Grid:
    table = source.table(getattr(block.table, "name", str(block.table)))
    fields = [table.by_name[Column(each).name] for each in block.columns] or table.public_columns
    cells = {field.name: source.column(table.name, field.name) for field in fields}
    count, answer = len(cells[fields[0].name]), cell(block.around)
    rows: list[int | None] = list(range(1, count + 1))
    row_formulas: list[str | None] = [None] * count
    if count > HEAD_ROWS + 2 * EITHER_SIDE + 2:
        latest = count - 2 * EITHER_SIDE
        found = source.at(block.around)
        start = max(GAP + 1, min(found - EITHER_SIDE, latest)) if is_number(found) else latest
        between = GAP if start == GAP + 1 else None
        rows = [*rows[:HEAD_ROWS], between, *range(start, start + 2 * EITHER_SIDE + 1)]
        end = f"ROWS({{{table.name}.{fields[0].name}}})-{2 * EITHER_SIDE}"
        around = f"MAX({GAP + 1},MIN({answer}-{EITHER_SIDE},{end}))"
        row_formulas = [
            *[None] * HEAD_ROWS,
            f'=IF({{next.row}}={GAP + 1},{GAP},"")',
            f"=IF(ISNUMBER({answer}),{around},{end})",
            *["={previous.row}+1"] * (2 * EITHER_SIDE),
        ]
    data = {
        name: [column[row - 1] if row else "" for row in rows] for name, column in cells.items()
    }
    data[fields[0].name] = [
        each if row else "…" for each, row in zip(data[fields[0].name], rows, strict=True)
    ]
    columns = []
    for name in cells:
        formulas = [f"=INDEX({{{table.name}.{name}}},{{row}})"] * len(rows)
        if any(row_formulas):
            sign = "…" if name == fields[0].name else ""
            formulas[HEAD_ROWS] = f'=IF(ISNUMBER({{row}}),{formulas[0][1:]},"{sign}")'
        columns.append(Column(name, formulas))
    return Grid(
        Table(f"{table.name}_excerpt_{id(block)}", table.label, [ROW, *fields]),
        [*columns, Column("row", row_formulas, beside=True)],
        data={"row": [row or "" for row in rows], **data},
        title=block.title,
        highlight=f"={{row}}={answer}" if block.around.column is None else None,
    )
