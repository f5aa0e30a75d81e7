"""An input table whose cells name other inputs or outputs, as paper shows it: by their labels."""

from dataclasses import replace
from decimal import Decimal

from xlram.document.blocks import Calc, Cell, Matrix, cell
from xlram.study.addresses import parse_address
from xlram.study.columns import plain_cells
from xlram.study.fields import Field, Table
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref

MOST_ROWS = 60
MOST_DECIMALS = 8


def in_words(results: Results, table: Table) -> Matrix | None:
    """None for a table that names nothing."""
    columns = {f: plain_cells(f, results[table.name][f.name]) for f in table.input_columns}
    columns = {f: cells for f, cells in columns.items() if any(c is not None for c in cells)}
    if len(next(iter(columns.values()))) > MOST_ROWS:
        return None
    texts = (c for f, cells in columns.items() if f.kind == "text" for c in cells if c)
    labels = {text: label for text in texts if (label := _label(results, text))}
    if not labels:
        return None

    def shown(field: Field, row: int, value: object) -> Cell:
        ref = Ref(table.name, row, field.name)
        if value is None or value in labels:
            return labels.get(value)
        if caption := field.captions.get(str(value)):
            return Either(ref.is_(str(value)), caption, ref)
        if not isinstance(value, float):
            return ref
        # Its rows differ in unit, so each figure keeps the decimals that were typed.
        decimals = -int(Decimal(f"{value:.12g}").normalize().as_tuple().exponent)
        like = replace(field, digits=min(max(decimals, 0), MOST_DECIMALS))
        return Calc(f"={cell(ref)}", value, like)

    cells = [[shown(f, *each) for each in enumerate(values)] for f, values in columns.items()]
    return Matrix(table.label, [f.label for f in columns], list(zip(*cells, strict=True)))


def _label(results: Results, text: str) -> Phrase | None:
    address = parse_address(text)
    declared = results.study.glossary.declared.get(address.name) if address else None
    if not address or not declared:
        return None
    if isinstance(declared, Table) and (column := declared.by_name.get(address.column or "")):
        keys = ", ".join(value for _, value in address.where)
        return Join([column.label, keys or declared.label], ": ")
    return declared.label
