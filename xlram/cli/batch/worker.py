"""One study of a batch. A worker writes no file, so it can be ended at any moment."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlram.analyses import GLOSSARY
from xlram.cli.batch.plan import Job
from xlram.cli.console import problems_as_json
from xlram.cli.memory import memory_shortage_refused
from xlram.cli.options import read_entries
from xlram.intake.validation import validate
from xlram.report.index import Abstract, abstract_of, abstract_of_refusal
from xlram.saving import refuse_bad_result_target, result_file
from xlram.study.problems import Problem, Refusal
from xlram.study.runner import run_study
from xlram.words import LANGUAGES, Text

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
    job: Job,
    settings: Sequence[str],
    map_path: Path | None,
    language: str | None,
    as_json: bool,
    keep_sheets: bool = False,
) -> Answer:
    try:
        with memory_shortage_refused(str(job.source)):
            study = validate(read_entries(job.source, settings, map_path), GLOSSARY)
            language = language or study.language
            refuse_bad_result_target(study.entries, job.target, keep_sheets)
            results = run_study(study, language)
            workbook, findings = result_file(results, keep_sheets)
            results.findings += [("study", finding) for finding in findings]
            return Answer(
                language,
                {each: abstract_of(results, each) for each in LANGUAGES},
                results.as_json() | {"problems": []} if as_json else {},
                workbook=workbook,
                paths=study.entries.paths,
            )
    except Refusal as refusal:
        return refused(job, refusal, language)
    except Exception as error:  # a defect must not cost the other studies
        cause = Text("xlram failed on this workbook: {error}", error=repr(error))
        return refused(job, Refusal(Problem(str(job.source), cause, RUN_ALONE)), language)


def refused(job: Job, refusal: Refusal, language: str | None) -> Answer:
    error = refusal.worded(language)
    return Answer(
        language or refusal.language,
        {each: abstract_of_refusal(refusal.worded(each), job.source, each) for each in LANGUAGES},
        {"values": {}, "tables": {}, "findings": [], "problems": problems_as_json(error)},
        refusal=str(error),
    )
