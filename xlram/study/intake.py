"""From what was found to validated inputs, with every problem gathered on the way."""

from collections.abc import Iterator
from types import NoneType
from typing import Any

from xlram.study import checking, links
from xlram.study.columns import as_array
from xlram.study.fields import Declaration, Field, Table
from xlram.study.given import Entry, Given, Rows
from xlram.study.glossary import Glossary
from xlram.study.inputs import Inputs
from xlram.study.problems import Fault
from xlram.study.reading import BadValue, read_scalar, read_table
from xlram.study.values import Values
from xlram.version import FORMAT
from xlram.words import Ref, Text

MOST_MARKING_CHARACTERS = 80  # a page header holds 255, and an ampersand counts twice


def take_in(given: Given, glossary: Glossary) -> Inputs:
    inputs, faults = examine(given, glossary)
    if faults:
        raise inputs.refusal(faults)
    return inputs


def examine(given: Given, glossary: Glossary) -> tuple[Inputs, list[Fault]]:
    """Whatever could be read, and every fault."""
    inputs = Inputs(glossary, given, remarks=list(given.remarks))
    inputs.assumptions += given.assumptions
    faults = list(given.faults)
    for declared in glossary.inputs.values():
        faults += _read(inputs, declared)
    if (inputs.values["xlram_format"] or FORMAT) > FORMAT:
        newer = Text("This workbook was made for a newer xlram, and might be misread.")
        return inputs, [Fault("xlram_format", newer, Text("Install the latest xlram."))]

    refused = {fault.name for fault in faults}
    filled = refused | {ref.name for ref in inputs.links}
    filled |= {name for name, value in inputs.values.items() if value is not None}
    faults += links.plan(inputs, filled - inputs.defaulted)
    faults += _missing(inputs, filled)
    if not inputs.analyses and not faults:
        faults.append(_nothing_to_run(given))
    if len(inputs.values["study_marking"] or "") > MOST_MARKING_CHARACTERS:
        shorten = Text("Shorten it to {most} characters.", most=MOST_MARKING_CHARACTERS)
        faults.append(Fault("study_marking", Text("It does not fit a page header."), shorten))

    values = Values(inputs)
    values.unavailable |= {fault.name for fault in faults}
    for analysis in inputs.analyses:
        faults += checking.broken_rules(analysis, values)
    return inputs, faults


def _read(inputs: Inputs, declared: Declaration) -> list[Fault]:
    name, entry = declared.name, inputs.given.entries.get(declared.name)
    inputs.values[name] = None
    faults = []
    if isinstance(declared, Field) and isinstance(entry, Entry):
        faults = _read_scalar(inputs, declared, entry)
    elif isinstance(declared, Table) and isinstance(entry, Rows):
        faults = _read_table(inputs, declared, entry)
    elif isinstance(entry, Rows):
        faults = [Fault(name, Text("This is one value, not a table."), Text("Name a single cell."))]
    elif entry is not None and entry.value is not None:
        remedy = Text("Name the whole table, with its header row.")
        faults = [Fault(name, Text("This is a table, not one value."), remedy)]
    blank = inputs.values[name] is None and Ref(name) not in inputs.links
    if blank and not faults and declared.default is not None:
        inputs.defaulted.add(name)
        inputs.values[name] = _default(declared)
    return faults


def _default(declared: Declaration) -> Any:
    if isinstance(declared, Field):
        return declared.default
    rows = [(*row, None) for row in declared.default or ()]
    columns = zip(declared.input_columns, zip(*rows, strict=True), strict=True)
    return {field.name: as_array(field, cells) for field, cells in columns}


def _read_scalar(inputs: Inputs, field: Field, entry: Entry) -> list[Fault]:
    if field.numeric and (output := inputs.glossary.link_in(entry.value)):
        inputs.links[Ref(field.name)] = output
        return []
    try:
        value, assumed = read_scalar(field, entry, inputs.currency)
    except BadValue as bad:
        return [Fault(field.name, bad.cause, bad.remedy)]
    inputs.assumptions += assumed
    if fault := checking.out_of_range(field, Ref(field.name), value):
        return [fault]
    inputs.values[field.name] = value
    return []


def _read_table(inputs: Inputs, table: Table, rows: Rows) -> list[Fault]:
    read = read_table(table, rows, inputs.glossary, inputs.currency)
    inputs.remarks += read.remarks
    inputs.assumptions += read.assumptions
    inputs.tables[table.name] = read
    faults = list(read.faults)
    count = len(read.columns[table.columns[0].name])
    if count > table.most_rows:
        cause = Text(
            "It has {count:.0f} rows; the limit is {most:.0f}.", count=count, most=table.most_rows
        )
        return [Fault(table.name, cause, Text("Remove rows, or split the study."))]
    if not count:
        return faults
    reported = {(fault.row, fault.column) for fault in faults}
    columns = {}
    for field in table.input_columns:
        cells = list(read.columns[field.name])
        if (None, field.name) not in reported:
            found = _settle_cells(inputs, table, field, cells)
            faults += [fault for fault in found if (fault.row, fault.column) not in reported]
        columns[field.name] = as_array(field, cells)
    inputs.values[table.name] = columns
    return faults + list(_repeated_keys(table, read.columns))


def _settle_cells(inputs: Inputs, table: Table, field: Field, cells: list[Any]) -> Iterator[Fault]:
    """Fill defaults and take out links, in place; yield what is blank or out of range."""
    kinds = set(map(type, cells))
    if kinds == {NoneType} and not field.required:
        cells[:] = [field.default] * len(cells)
        return
    if NoneType not in kinds and not field.numeric:
        return
    if kinds <= {int, float} and field.admits(min(cells)) and field.admits(max(cells)):
        return
    for row, cell in enumerate(cells):
        if cell is None:
            cells[row] = field.default
            if field.required:
                remedy = Text("Fill it in, or clear the whole row.")
                yield Fault(table.name, Text("It is blank."), remedy, row=row, column=field.name)
        elif field.numeric and isinstance(cell, str):
            inputs.links[Ref(table.name, row, field.name)] = cell
            cells[row] = None
        elif field.numeric and not field.admits(cell):
            yield checking.range_fault(field, Ref(table.name, row, field.name), cell)


def _repeated_keys(table: Table, columns: dict[str, list[Any]]) -> Iterator[Fault]:
    seen = set()
    for row, cells in enumerate(zip(*(columns[key] for key in table.key), strict=True)):
        key = tuple(cell.casefold() if isinstance(cell, str) else cell for cell in cells)
        blank = any(
            cell is None and table.by_name[name].required
            for name, cell in zip(table.key, cells, strict=True)
        )
        if key in seen and not blank:
            cause = Text("An earlier row has the same {key}.", key=list(table.key))
            remedy = Text("Remove one of the two rows, or tell them apart.")
            yield Fault(table.name, cause, remedy, row=row, column=table.key[-1])
        seen.add(key)


def _missing(inputs: Inputs, filled: set[str]) -> Iterator[Fault]:
    needed = {
        declared.name: declared
        for analysis in inputs.analyses
        for declared in (*analysis.common, *(each for each in analysis.inputs if each.required))
    }
    for name, declared in needed.items():
        if name not in filled:
            cause = Text("This input is needed: {label}.", label=declared.label)
            remedy = Text("Fill it in.")
            if name not in inputs.given.entries:
                remedy = Text("Add it under this name, as in the template.")
            yield Fault(name, cause, remedy)


def _nothing_to_run(given: Given) -> Fault:
    return Fault(
        given.paths[0].name if given.paths else "study",
        Text("No analysis has any inputs."),
        Text("Fill in a template. The command xlram new lists them."),
    )
