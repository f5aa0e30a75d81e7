"""Single edits to every sample's result, against a fresh run of the edited study.

The workbook must follow the edit, or its Summary must say that it cannot. By default a seeded
share of the edits is tried; with XLRAM_ALL_EDITS=1, all of them, and `-s` shows the counts.
"""

import os
import random
import re
from collections import Counter

import pandas as pd
import pytest

import xlram
from tests.support.workbooks import ROOT, result_of, same
from xlram.analyses import GLOSSARY
from xlram.study.fields import Table
from xlram.templates import TEMPLATES

ALL = bool(os.environ.get("XLRAM_ALL_EDITS"))
EDITS_A_SAMPLE = 12
SMALLER = {"risk_trials": 100, "calibration_arrivals": 20, "calibration_runs": 2}
NOT_OF_THE_STUDY = ("study_title", "study_author", "xlram_format")


def other_values(field, value, neighbor=None):
    """What a reviewer might type over a value."""
    if field.kind == "choice":
        others = [choice for choice in field.choices if choice != value]
    elif field.kind == "yes_no":
        others = [not value]
    elif field.kind == "text":
        others = ["USD" if field.name == "study_currency" else "renamed"]
    elif field.kind == "date":
        others = [2019]
    elif not value:
        others = [1, 0.5, 10] if field.kind == "number" else [1, 10]
    elif field.kind == "whole":
        others = [value + 1, value * 3, 0]
    else:
        others = [value * 1.03, value * 0.3, value * 0.001, value * 4, 0, 1]
    return [each for each in dict.fromkeys([*others, None, neighbor]) if each != value]


def cell(frame, row, column):
    value = frame[column].iloc[row]
    return None if pd.isna(value) else getattr(value, "item", lambda: value)()


def edits_of(study, workbook, chance):
    """Each as the input's name, the new value, the old one, and a table's row and column."""
    for name, declared in GLOSSARY.inputs.items():
        if isinstance(declared, Table) and name in study:
            frame = study[name]
            for column in declared.columns:
                row = chance.randrange(len(frame))
                old, neighbor = (cell(frame, each, column.name) for each in (row, row - 1))
                if not GLOSSARY.link_in(old):
                    for new in other_values(column, old, neighbor):
                        yield name, new, old, row, column.name
        elif name in workbook.book.defined_names and name not in NOT_OF_THE_STUDY:
            old = study.get(name)
            for new in [] if GLOSSARY.link_in(old) else other_values(declared, old):
                yield name, new, old, None, None


def edited(study, name, value, row, column):
    inputs = dict(study)
    if column:
        inputs[name] = study[name].astype(object)
        inputs[name].loc[row, column] = value
    else:
        inputs[name] = value
    return inputs


def without_figures(text):
    """A sentence keeps the decimals and the money unit that it was written with."""
    return re.sub(r"-?[\d.,]*\d( million| billion)?", "#", text)


def differences(workbook, fresh):
    for name, value in fresh.items():
        if isinstance(value, pd.DataFrame):
            shown = workbook[name]
            if len(shown) != len(value) and len(value) > 60:
                continue  # a step table is as long as the run made it
            for row, cells in zip(range(len(value)), shown, strict=False):
                for column in value.columns:
                    if not agrees(cells[column], wanted := cell(value, row, column)):
                        yield f"{name}[{row}].{column} is {cells[column]!r}, not {wanted!r}"
        elif not agrees(workbook[name], value):
            yield f"{name} is {workbook[name]!r}, not {value!r}"
    summary, checks = (without_figures(workbook.text(sheet)) for sheet in ("Summary", "Checks"))
    outcome = fresh._results
    sentences = [each.steps.verdict(outcome) for each in outcome.study.analyses]
    for sentence in map(outcome.wording.say, sentences):
        if without_figures(sentence) not in summary:
            yield f"the Summary does not say: {sentence}"
    more = (
        summary + checks
        if "Checks sheet lists" in summary or "on the Checks sheet:" in summary
        else summary
    )
    for finding in fresh.findings:
        if finding.level == "warning" and without_figures(finding.message) not in more:
            yield f"the Summary lacks {finding.code}: {finding.message}"


def agrees(shown, value):
    return isinstance(shown, str | None) if value is None else same(shown, value)


@pytest.mark.parametrize("template", TEMPLATES)
def test_the_workbook_follows_an_edit_or_says_that_it_cannot(template, tmp_path):
    study = xlram.load(ROOT / "samples" / f"{template}.xlsx")
    study.update({name: small for name, small in SMALLER.items() if name in study})
    workbook, chance = result_of(study, tmp_path), random.Random(2026)
    edits = list(edits_of(study, workbook, chance))
    counts, wrong = Counter(), []
    for name, new, old, row, column in edits if ALL else chance.sample(edits, EDITS_A_SAMPLE):
        workbook.edit(name, new, row, column)
        if workbook["xlram_failed"] is True:
            assert re.search(
                "A check FAILS: |These figures are out of date: .", workbook.text("Summary")
            )
            counts["flagged"] += 1
        else:
            try:
                found = next(
                    differences(workbook, xlram.run(edited(study, name, new, row, column))), None
                )
            except xlram.InputError as error:
                found = f"xlram refuses it: {error.problems[0].message}"
            counts["wrong" if found else "followed"] += 1
            wrong += [f"{name} {column or ''} {old!r} -> {new!r}: {found}"] * bool(found)
        workbook.edit(name, old, row, column)
    print(template, dict(counts))
    assert not wrong, "\n".join(wrong)
    assert workbook["xlram_failed"] is False
