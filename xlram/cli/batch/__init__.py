"""`xlram run` on several workbooks: a result for each, and one index."""

from collections.abc import Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import click

from xlram.cli.batch.plan import Job, Plan, plan_batch, refuse_bad_index
from xlram.cli.batch.pool import on_all_cores
from xlram.cli.batch.worker import RUN_ALONE, Answer, answer, refused
from xlram.cli.console import print_json, print_kept, progress_shown
from xlram.excel.write.book import write_book
from xlram.files.saving import write_whole
from xlram.report.index import index_document
from xlram.study.problems import Problem, Refusal
from xlram.study.progress import progress
from xlram.version import JSON_FORMAT
from xlram.words import Text, Wording


def run_batch(
    named: Sequence[Path],
    folder: Path | None,
    as_json: bool,
    settings: Sequence[str],
    map_path: Path | None,
    language: str | None,
    keep_sheets: bool,
) -> bool:
    """Whether every result and the index were written."""
    plan = plan_batch(named, folder, map_path, keep_sheets)
    work = partial(
        answer,
        settings=settings,
        map_path=map_path,
        language=language,
        as_json=as_json,
        keep_sheets=keep_sheets,
    )
    answers = {job: refused(job, Refusal(job.clash), language) for job in plan.jobs if job.clash}
    jobs = [job for job in plan.jobs if not job.clash]
    with (
        progress_shown(Wording(language or "en")),
        progress(Text("Running the studies"), len(jobs)) as advance,
        closing(on_all_cores(work, jobs)) as ended,
    ):
        for job, reply in ended:
            answers[job] = _saved(job, reply, language, as_json)
            advance(1)
    answers = {job: answers[job] for job in plan.jobs}

    spoken = {each.language for each in answers.values() if each.language}
    wording = Wording(language or (spoken.pop() if len(spoken) == 1 else "en"))
    no_index = _write_index(plan, answers, settings, map_path, wording, as_json)
    _print_each(answers, wording, as_json)
    if no_index:
        click.echo(str(no_index.worded(wording.language)), err=True)
    index = None if no_index else plan.index
    if as_json:
        print_json(_as_json(answers, plan.skipped, index))
    else:
        _print_totals(answers, plan.skipped, index, wording)
    return not no_index and not any(each.refusal for each in answers.values())


def _saved(job: Job, reply: Answer | None, language: str | None, as_json: bool) -> Answer:
    if reply is None:
        cause = Text("Its run ended abruptly, perhaps for lack of memory.")
        return refused(job, Refusal(Problem(str(job.source), cause, RUN_ALONE)), language)
    if not reply.refusal:
        try:
            kept = write_whole(job.target, reply.workbook, reply.paths)
        except Refusal as refusal:
            return refused(job, refusal, reply.language)
        # Said at once, since Ctrl-C may come before the account of the whole batch.
        print_kept(job.target, kept, Wording(reply.language or "en"), as_json)
        reply.workbook = b""
    return reply


def _write_index(
    plan: Plan,
    answers: dict[Job, Answer],
    settings: Sequence[str],
    map_path: Path | None,
    wording: Wording,
    as_json: bool,
) -> Refusal | None:
    language = wording.language
    studies = [(job.source, each.abstracts[language]) for job, each in answers.items()]
    entries = [f"--set {each}" for each in settings] + ([f"--map {map_path}"] if map_path else [])
    try:
        refuse_bad_index(plan.index)
        content = write_book(index_document(studies, plan.skipped, entries, language))
        kept = write_whole(plan.index, content, [job.source for job in plan.jobs])
    except Refusal as refusal:
        return refusal
    print_kept(plan.index, kept, wording, as_json)
    return None


def _print_each(answers: dict[Job, Answer], wording: Wording, as_json: bool) -> None:
    for job, each in answers.items():
        if each.refusal:
            click.echo(f"{job.source}: {each.refusal}", err=True)
        elif not as_json:
            abstract = each.abstracts[wording.language]
            click.echo(f"{job.source}: {abstract.verdict}")
            if abstract.warnings:
                click.echo("  " + wording.say(Text("Warnings: {n:.0f}", n=abstract.warnings)))


def _print_totals(
    answers: dict[Job, Answer], skipped: Sequence[Path], index: Path | None, wording: Wording
) -> None:
    written = sum(not each.refusal for each in answers.values())
    click.echo()
    if skipped:
        passed = Text("Skipped, as earlier results: {files}.", files=list(map(str, skipped)))
        click.echo(wording.say(passed))
    count = Text("Results written: {written:.0f} of {all:.0f}.", written=written, all=len(answers))
    click.echo(wording.say(count))
    if index:
        click.echo(wording.say(Text("Wrote {path}", path=str(index))))


def _as_json(
    answers: dict[Job, Answer], skipped: Sequence[Path], index: Path | None
) -> dict[str, Any]:
    studies = [
        {"input": job.source, "result": None if each.refusal else job.target}
        | {key: value for key, value in each.json.items() if key != "format"}
        for job, each in answers.items()
    ]
    return {"format": JSON_FORMAT, "studies": studies, "skipped": skipped, "index": index}
