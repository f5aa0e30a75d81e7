"""One study of a batch. A worker writes no file, so it can be ended at any moment."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlram.analyses import GLOSSARY
from xlram.cli.batch.plan import Job
from xlram.cli.console import problems_as_json
from xlram.cli.memory import memory_shortage_refused
from xlram.cli.options import read_given
from xlram.report import result_workbook
from xlram.report.index import Abstract, abstract_of, abstract_of_refusal
from xlram.study.intake import take_in
from xlram.study.problems import Fault, Refusal
from xlram.study.runner import run_study
from xlram.words import LANGUAGES, Text
from xlram.workbook.files import refuse_bad_target

RUN_ALONE = Text("Run this workbook by itself.")


@dataclass
class Answer:
    """Worded in every language, since that of the index is known only when all have run."""

    language: str | None
    abstracts: dict[str, Abstract]
    json: dict[str, Any]
    refusal: str = ""
    workbook: bytes = b""
    paths: list[Path] = field(default_factory=list)  # the files read


def answer(
    job: Job, settings: Sequence[str], map_path: Path | None, language: str | None, as_json: bool
) -> Answer:
    try:
        with memory_shortage_refused(str(job.source)):
            inputs = take_in(read_given(job.source, settings, map_path), GLOSSARY)
            language = language or inputs.language
            refuse_bad_target(job.target, inputs.given.paths)
            outcome = run_study(inputs, language)
            return Answer(
                language,
                {each: abstract_of(outcome, each) for each in LANGUAGES},
                outcome.as_json() | {"problems": []} if as_json else {},
                workbook=result_workbook(outcome),
                paths=inputs.given.paths,
            )
    except Refusal as refusal:
        return refused(job, refusal, language)
    except Exception as error:  # a defect must not cost the other studies
        cause = Text("xlram failed on this workbook: {error}", error=repr(error))
        return refused(job, Refusal(Fault(str(job.source), cause, RUN_ALONE)), language)


def refused(job: Job, refusal: Refusal, language: str | None) -> Answer:
    error = refusal.worded(language)
    return Answer(
        language or refusal.language,
        {each: abstract_of_refusal(refusal.worded(each), job.source, each) for each in LANGUAGES},
        {"values": {}, "tables": {}, "findings": [], "problems": problems_as_json(error)},
        refusal=str(error),
    )
