"""From what was found to validated inputs, with every problem gathered on the way."""

from collections.abc import Iterator, Sequence
from functools import partial
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlram.intake import ValueProblem, parse_value, read_scalar, read_table
from xlram.intake.by_column import Column
from xlram.intake.settings import apply_settings
from xlram.study import checking, links
from xlram.study.columns import as_array
from xlram.study.common import MOST_MARKING_CHARACTERS
from xlram.study.entries import Entries, Entry, Rows
from xlram.study.fields import Declaration, Field, Table
from xlram.study.glossary import Glossary
from xlram.study.hints import what_to_enter
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.study.study import Study
from xlram.study.usage import USAGE_UNIT
from xlram.version import FORMAT
from xlram.words import Join, Ref, Text


def validate(entries: Entries, glossary: Glossary) -> Study:
    study, problems = read_study(entries, glossary)
    if problems:
        raise study.refusal(problems)
    return study


def read_study(entries: Entries, glossary: Glossary) -> tuple[Study, list[Problem]]:
    """Whatever could be read, and every problem."""
    study = Study(glossary, entries, findings=list(entries.findings), parse=parse_value)
    study.assumptions += entries.assumptions
    study.read_again = partial(_with_settings, glossary)
    problems = list(entries.problems)
    for name in glossary.inputs:  # the unit of use comes before any input that it bears on
        problems += _read(study, study.glossary.inputs[name])
        if name == USAGE_UNIT.name:
            study.glossary = glossary.counting(study.usage)
    if (study.values["xlram_format"] or FORMAT) > FORMAT:
        newer = Text("This workbook was made for a newer xlram, and might be misread.")
        return study, [Problem("xlram_format", newer, Text("Install the latest xlram."))]

    refused = {problem.name for problem in problems}
    filled = refused | {ref.name for ref in study.links}
    filled |= {name for name, value in study.values.items() if value is not None}
    problems += links.plan(study, filled - study.defaulted)
    problems += _missing(study, filled)
    if not study.analyses and not problems:
        problems.append(_nothing_to_run(entries))
    if len(study.values["study_marking"] or "") > MOST_MARKING_CHARACTERS:
        shorten = Text("Shorten it to {most} characters.", most=MOST_MARKING_CHARACTERS)
        problems.append(Problem("study_marking", Text("It does not fit a page header."), shorten))

    results = Results(study)
    results.unavailable |= {problem.name for problem in problems}
    for analysis in study.analyses:
        problems += checking.broken_rules(analysis, results)
    return study, problems


def _with_settings(glossary: Glossary, entries: Entries, settings: Sequence[str]) -> Study:
    apply_settings(entries, settings, glossary)
    return validate(entries, glossary)


def _read(study: Study, declared: Declaration) -> list[Problem]:
    name, entry = declared.name, study.entries.by_name.get(declared.name)
    study.values[name] = None
    problems = []
    if isinstance(declared, Field) and isinstance(entry, Entry):
        problems = _read_scalar(study, declared, entry)
    elif isinstance(declared, Table) and isinstance(entry, Rows):
        problems = _read_table(study, declared, entry)
    elif isinstance(entry, Rows):
        problems = [
            Problem(name, Text("This is one value, not a table."), Text("Name a single cell."))
        ]
    elif entry is not None and entry.value is not None:
        remedy = Text("Name the whole table, with its header row.")
        problems = [Problem(name, Text("This is a table, not one value."), remedy)]
    blank = study.values[name] is None and Ref(name) not in study.links
    if blank and not problems and declared.default is not None:
        study.defaulted.add(name)
        study.values[name] = _default(declared)
    return problems


def _default(declared: Declaration) -> Any:
    if isinstance(declared, Field):
        return declared.default
    rows = [(*row, None) for row in declared.default or ()]
    columns = zip(declared.input_columns, zip(*rows, strict=True), strict=True)
    return {field.name: as_array(field, cells) for field, cells in columns}


def _read_scalar(study: Study, field: Field, entry: Entry) -> list[Problem]:
    if field.numeric and (output := study.glossary.link_in(entry.value)):
        study.links[Ref(field.name)] = output
        return []
    try:
        value, assumed = read_scalar(field, entry, study.currency)
    except ValueProblem as bad:
        return [Problem(field.name, bad.cause, bad.remedy)]
    study.assumptions += assumed
    if problem := checking.out_of_range(field, Ref(field.name), value):
        return [problem]
    study.values[field.name] = value
    return []


def _read_table(study: Study, table: Table, rows: Rows) -> list[Problem]:
    read = read_table(table, rows, study.glossary, study.currency)
    study.findings += read.findings
    study.assumptions += read.assumptions
    study.tables[table.name] = read
    problems = list(read.problems)
    count = len(read.columns[table.columns[0].name])
    if count > table.most_rows:
        cause = Text(
            "It has {count:.0f} rows; the limit is {most:.0f}.", count=count, most=table.most_rows
        )
        return [Problem(table.name, cause, Text("Remove rows, or split the study."))]
    if not count:
        return problems
    reported = {(problem.row, problem.column) for problem in problems}
    columns = {}
    for field in table.input_columns:
        if (settled := _at_once(field, Column.of(read.columns[field.name]))) is not None:
            columns[field.name] = settled
            continue
        cells = list(read.columns[field.name])
        if (None, field.name) not in reported:
            found = _settle_cells(study, table, field, cells)
            problems += [
                problem for problem in found if (problem.row, problem.column) not in reported
            ]
        columns[field.name] = as_array(field, cells)
    study.values[table.name] = columns
    return problems + list(_repeated_keys(table, read.columns))


def _at_once(field: Field, cells: Column) -> NDArray[Any] | None:
    """A column that is wholly blank or wholly sound. Any other is gone through cell by cell."""
    kinds = cells.kinds
    if kinds == {NoneType} and not field.required:
        blank = as_array(field, [field.default])
        return (
            np.empty(len(cells), object)
            if blank[0] is None
            else np.full(len(cells), blank[0], blank.dtype)
        )
    if NoneType in kinds or (field.numeric and str in kinds):
        return None
    array = cells.floats if field.numeric else np.fromiter(cells, object, len(cells))
    return (
        array if not field.numeric or all(map(field.admits, (array.min(), array.max()))) else None
    )


def _settle_cells(study: Study, table: Table, field: Field, cells: list[Any]) -> Iterator[Problem]:
    """Fill defaults and take out links, in place; yield what is blank or out of range."""
    for row, cell in enumerate(cells):
        if cell is None:
            cells[row] = field.default
            if field.required:
                remedy = what_to_enter(field, study.currency)
                yield Problem(table.name, Text("It is blank."), remedy, row=row, column=field.name)
        elif field.numeric and isinstance(cell, str):
            study.links[Ref(table.name, row, field.name)] = cell
            cells[row] = None
        elif field.numeric and not field.admits(cell):
            yield checking.range_problem(field, Ref(table.name, row, field.name), cell)


def _repeated_keys(table: Table, columns: dict[str, list[Any]]) -> Iterator[Problem]:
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
            yield Problem(table.name, cause, remedy, row=row, column=table.key[-1])
        seen.add(key)


def _missing(study: Study, filled: set[str]) -> Iterator[Problem]:
    needed = {
        declared.name: declared
        for analysis in study.analyses
        for declared in (*analysis.common, *(each for each in analysis.inputs if each.required))
    }
    for name, declared in needed.items():
        if name not in filled:
            cause = Text("This input is needed: {label}.", label=declared.label)
            remedy = what_to_enter(declared, study.currency)
            if name not in study.entries.by_name:
                remedy = Join([Text("Add it under this name, as in the template."), remedy])
            yield Problem(name, cause, remedy)


def _nothing_to_run(entries: Entries) -> Problem:
    return Problem(
        entries.paths[0].name if entries.paths else "study",
        Text("No analysis has any inputs."),
        Text("Fill in a template. The command xlram new lists them."),
    )
