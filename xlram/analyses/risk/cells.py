"""Finding the one number that a typed name or address stands for."""

from collections.abc import Mapping

from xlram.intake import ValueProblem
from xlram.intake.spelling import suggestion
from xlram.intake.values import value_or_none
from xlram.study.addresses import Address, parse_address, same_key
from xlram.study.columns import plain, row_count
from xlram.study.fields import Declaration, Field, Table
from xlram.study.results import Results, Unavailable
from xlram.words import Ref, Text

NOT_OF_THE_MODEL = ("risk_", "xlram_", "study_")


def find_input(values: Results, typed: str) -> Ref:
    """Raises `BadValue`; or `Unavailable`, for an input that was itself refused."""
    inputs = values.study
    remedy = Text("Type the name of an input, or table[key=value].column.")
    address = _address(values, typed, inputs.glossary.inputs, remedy)
    if address.name in values.unavailable and all(r.name != address.name for r in inputs.links):
        raise Unavailable(address.name)
    ref = _cell(values, address, values.known[address.name])
    if ref in inputs.links:
        raise ValueProblem(
            Text("This input is linked to {output}.", output=inputs.links[ref]),
            Text("Give ranges to the inputs behind that output, or type a number for the link."),
        )
    if typed_value(values, ref) is None:
        raise _blank()
    return ref


def find_output(values: Results, typed: str) -> Ref:
    """Raises `BadValue`; or `Unavailable`, for a table that is not computed yet."""
    outputs = values.study.glossary.outputs
    remedy = Text("Type the name of an output, or table[key=value].column.")
    address = _address(values, typed, outputs, remedy)
    if isinstance(outputs[address.name], Field):
        return _cell(values, address, None)
    if address.name not in values:
        raise Unavailable(address.name)
    return _cell(values, address, values[address.name])


def typed_value(values: Results, ref: Ref) -> float | None:
    """An input's own number, also while a link elsewhere in its table is not known yet."""
    value = values.known[ref.name]
    number: float | None = plain(
        values.field(ref), value if ref.column is None else value[ref.column][ref.row]
    )
    return number


def _blank() -> ValueProblem:
    cause = Text("This input is blank in the study.")
    return ValueProblem(cause, Text("Give it a value on its own sheet, or remove this row."))


def _address(
    values: Results, typed: str, known: Mapping[str, Declaration], remedy: Text
) -> Address:
    inputs, address = values.study, parse_address(typed.removeprefix("="))
    if address is None or address.name not in known:
        if close := suggestion(address.name if address else typed, known):
            remedy = Text("{remedy} The closest name is {name}.", remedy=remedy, name=close)
        raise ValueProblem(
            Text("There is no such name among those that this column takes."), remedy
        )
    if address.name.startswith(NOT_OF_THE_MODEL):
        raise ValueProblem(Text("This is no part of the model that the trials run."), remedy)
    owner = inputs.glossary.owner.get(address.name)
    if owner and owner not in inputs.analyses:
        cause = Text("It belongs to an analysis that has no inputs: {title}.", title=owner.title)
        raise ValueProblem(cause, Text("Fill in that analysis, or remove this row."))
    declared = known[address.name]
    if isinstance(declared, Table):
        _check_columns(declared, address)
    elif address.where or address.column:
        alone = Text("Type {name} alone.", name=address.name)
        raise ValueProblem(Text("This name is one value, not a table."), alone)
    field = declared.by_name[address.column or ""] if isinstance(declared, Table) else declared
    if not field.numeric:
        raise ValueProblem(Text("This is not a number, so it has no range."), remedy)
    return address


def _check_columns(table: Table, address: Address) -> None:
    if not address.column:
        remedy = Text("Type {name}[key=value].column for one of its cells.", name=table.name)
        raise ValueProblem(Text("This name is a table, not one number."), remedy)
    names = [column.name for column in table.public_columns]
    for name in (*(key for key, _ in address.where), address.column):
        if name not in names:
            cause = Text("The table has no column {name}.", name=name)
            raise ValueProblem(cause, Text("Type one of: {choices}.", choices=names))


def _cell(values: Results, address: Address, columns: Mapping[str, object] | None) -> Ref:
    if address.column is None:
        return Ref(address.name)
    if columns is None:
        raise _blank()
    rows = list(range(row_count(columns)))
    for key, typed in address.where:
        field, cells = values.field(Ref(address.name, column=key)), values.known[address.name][key]
        wanted = value_or_none(field, typed, values.study.currency)
        rows = [
            row
            for row in rows
            if same_key(cell := plain(field, cells[row]), typed)
            or (wanted is not None and cell == wanted)
        ]
    if len(rows) != 1:
        where = ",".join(f"{key}={typed}" for key, typed in address.where) or address.name
        cause = Text("{count:.0f} rows match {where}.", count=len(rows), where=where)
        raise ValueProblem(cause, Text("Give keys that pick out exactly one row."))
    return Ref(address.name, rows[0], address.column)
