"""Finding the one number that a typed name or address stands for, and reading a value for it.

Each function raises `ValueProblem`; or `Unavailable`, for what was refused or is not computed yet.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from xlram.study.addresses import Address, parse_address, same_key
from xlram.study.checking import out_of_range
from xlram.study.columns import plain, row_count
from xlram.study.fields import Declaration, Field, Table
from xlram.study.problems import ValueProblem
from xlram.study.results import Results, Unavailable
from xlram.words import Ref, Text

NOT_OF_THE_MODEL = ("risk_", "xlram_", "study_")
_NUMBER_INSTEAD = Text("Enter a number in place of the link, or link another output.")


def find_input(results: Results, typed: str) -> Ref:
    study = results.study
    remedy = Text("Type the name of an input, or table[key=value].column.")
    address = _address(results, typed, study.glossary.inputs, remedy)
    if address.name in results.unavailable and all(r.name != address.name for r in study.links):
        raise Unavailable(address.name)
    ref = _cell(results, address, results.known[address.name])
    if ref in study.links:
        raise ValueProblem(
            Text("This input is linked to {output}.", output=study.links[ref]),
            Text("Give ranges to the inputs behind that output, or type a number for the link."),
        )
    if typed_value(results, ref) is None:
        raise _blank()
    return ref


def find_output(results: Results, typed: str) -> Ref:
    outputs = results.study.glossary.outputs
    remedy = Text("Type the name of an output, or table[key=value].column.")
    address = _address(results, typed, outputs, remedy)
    if isinstance(outputs[address.name], Field):
        return _cell(results, address, None)
    if address.name not in results:
        raise Unavailable(address.name)
    return _cell(results, address, results[address.name])


def typed_value(results: Results, ref: Ref) -> float | None:
    """An input's own number, also while a link elsewhere in its table is not known yet."""
    value = results.known[ref.name]
    number: float | None = plain(
        results.field(ref), value if ref.column is None else value[ref.column][ref.row]
    )
    return number


def value_for(results: Results, ref: Ref, typed: str) -> float:
    """A number or a link, read and judged as if it were typed into the input `ref` itself."""
    study, field = results.study, results.field(ref)
    number: Any = typed
    if link := study.glossary.link_in(typed):
        source = find_output(results, link)
        if len({results.field(source).unit.symbol, field.unit.symbol} - {""}) > 1:
            cause = Text("The linked output is not a number in this input's unit.")
            raise ValueProblem(cause, _NUMBER_INSTEAD)
        if source.name not in results:
            raise Unavailable(source.name)
        if (number := results.at(source)) is None:
            cause = Text("The linked output has no value in this study.")
            raise ValueProblem(cause, _NUMBER_INSTEAD)
    number = study.parse(field, number, study.currency)
    if problem := out_of_range(field, ref, number):
        raise ValueProblem(problem.cause, problem.remedy)
    return float(number)


def _blank() -> ValueProblem:
    cause = Text("This input is blank in the study.")
    return ValueProblem(cause, Text("Give it a value on its own sheet, or remove this row."))


def _address(
    results: Results, typed: str, known: Mapping[str, Declaration], remedy: Text
) -> Address:
    study, address = results.study, parse_address(typed.removeprefix("="))
    if address is None or address.name not in known:
        from difflib import get_close_matches

        for close in get_close_matches(
            (address.name if address else typed.lower())[:100], known, 1, 0.7
        ):
            remedy = Text("{remedy} The closest name is {name}.", remedy=remedy, name=close)
        raise ValueProblem(
            Text("There is no such name among those that this column takes."), remedy
        )
    if address.name.startswith(NOT_OF_THE_MODEL):
        raise ValueProblem(Text("This is no part of the model that the trials run."), remedy)
    owner = study.glossary.owner.get(address.name)
    if owner and owner not in study.analyses:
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


def _cell(results: Results, address: Address, columns: Mapping[str, object] | None) -> Ref:
    if address.column is None:
        return Ref(address.name)
    if columns is None:
        raise _blank()
    rows = list(range(row_count(columns)))
    for key, typed in address.where:
        field, cells = (
            results.field(Ref(address.name, column=key)),
            results.known[address.name][key],
        )
        wanted = None
        with suppress(ValueProblem):  # a key may be spelled in any way that its column takes
            wanted = results.study.parse(field, typed, results.study.currency)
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
