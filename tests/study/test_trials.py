"""A what-if on each sample must equal a fresh run, whichever analyses the sample holds."""

from dataclasses import replace

import numpy as np
import pytest

from xlram.analyses import GLOSSARY
from xlram.intake import from_workbook
from xlram.intake.validation import validate
from xlram.saving import template_workbook
from xlram.study.checking import broken_rules
from xlram.study.fields import Field
from xlram.study.results import Results
from xlram.study.runner import run_study
from xlram.study.trials import Rerun
from xlram.templates import TEMPLATES
from xlram.words import Ref


def nudges(values):
    """Each scalar input, and the first cell of each column, made a little smaller."""
    owner = GLOSSARY.owner
    for declared in (each for analysis in values.study.analyses for each in analysis.inputs):
        refs = [Ref(declared.name)] if isinstance(declared, Field) else []
        if not refs and values.has(declared.name):
            names = [column.name for column in declared.columns if column.name not in declared.key]
            refs = [Ref(declared.name, 0, name) for name in names]
        for ref in refs:
            field, value = values.field(ref), values.at(ref)
            if field.kind == "number" and value and ref not in values.study.links:
                alone = Results(values.study)
                alone.put(ref, value * 0.999)
                if field.admits(value * 0.999) and not broken_rules(owner[ref.name], alone):
                    yield ref, value * 0.999


@pytest.mark.parametrize("name", [name for name, each in TEMPLATES.items() if not each.variant])
def test_a_what_if_equals_a_fresh_run(name, tmp_path):
    path = tmp_path / "sample.xlsx"
    path.write_bytes(template_workbook(TEMPLATES[name], GLOSSARY, True, "en"))
    inputs = validate(from_workbook(path, GLOSSARY), GLOSSARY)
    outcome = run_study(inputs)
    changes, edited = dict(nudges(outcome)), Results(inputs)
    for ref, value in changes.items():
        edited.put(ref, value)
    fresh = run_study(replace(inputs, values=edited.known))
    scalars = [Ref(each.name) for each in outcome.outputs if isinstance(each, Field)]
    wanted = [ref for ref in (*outcome.headline, *scalars) if fresh.field(ref).numeric]
    before, after = (
        np.array([values.at(ref) for ref in wanted], float) for values in (outcome, fresh)
    )
    found = Rerun(outcome, list(changes), wanted).run(list(changes.values()))
    assert found == pytest.approx(after, rel=1e-12, nan_ok=True)
    assert found != pytest.approx(before, rel=1e-12, nan_ok=True)
