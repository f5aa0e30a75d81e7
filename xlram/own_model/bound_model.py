"""A model's study, recomputed, with each bound output tied to its cells."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from xlram.intake.usage import glossary_for
from xlram.intake.validation import validate
from xlram.own_model.model import Model
from xlram.own_model.outputs import BoundCell, BoundTable, OutputBinder, output_bindings
from xlram.study.findings import Finding, Level
from xlram.study.glossary import Glossary
from xlram.study.problems import Place, Refusal
from xlram.study.results import Results
from xlram.study.runner import run_study
from xlram.words import Text


@dataclass
class BoundModel:
    model: Model
    results: Results
    bound: list[BoundCell | BoundTable]
    input_cells: dict[Place, str]  # the name of the input that each holds
    findings: list[Finding]  # on the reading and the binding; the analyses' own are in `outcome`

    def finding(self, code: str, text: Text, level: Level = "warning") -> None:
        self.findings.append(Finding(code, text, level))


@contextmanager
def bind_model(model: Model, glossary: Glossary, language: str | None) -> Iterator[BoundModel]:
    """A refusal raised within it is worded in the study's language."""
    bindings = output_bindings(model, glossary_for(model.entries, glossary))
    study = validate(model.entries, glossary)
    try:
        results = run_study(study, language)
        binder = OutputBinder(model.book, results)
        bound = binder.bind(bindings)
        yield BoundModel(
            model, results, bound, binder.input_cells, [*study.findings, *binder.findings]
        )
    except Refusal as refusal:
        raise study.refusal(list(refusal.problems)) from None
