"""`xlram run`: from a filled template to a result workbook."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xlram.cli import options
from xlram.cli.console import BAD_INPUT, print_json, print_kept, progress_shown, refusals_reported
from xlram.cli.memory import memory_shortage_refused
from xlram.cli.paths import is_folder, result_path, stands_for_several
from xlram.study.problems import Problem, Refusal
from xlram.words import Join, Phrase, Ref, Text, Wording

if TYPE_CHECKING:
    from xlram.saving import Saved
    from xlram.study.results import Results


@click.command()
@click.argument("sources", metavar="INPUT...", type=options.FILE, nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    type=options.FILE,
    help="The result, or a folder for the results.  [default: INPUT.result.xlsx]",
)
@options.as_json
@options.settings
@options.map_path
@options.language
@click.option("--keep-sheets", is_flag=True, help="Add the result's sheets to a copy of the input.")
@click.option("--watch", is_flag=True, help="Run again on every save, until Ctrl-C.")
def run(
    sources: Sequence[Path],
    output: Path | None,
    as_json: bool,
    settings: Sequence[str],
    map_path: Path | None,
    language: str | None,
    keep_sheets: bool,
    watch: bool,
) -> None:
    """Run the study in a workbook, and write the result workbook.

    Several workbooks, or a folder of them, each get their result, and share an index.
    """
    source = sources[0]
    with refusals_reported(language):
        if len(sources) > 1 or stands_for_several(source):
            if watch:
                cause = Text("Only one workbook can be watched.")
                raise Refusal(Problem("--watch", cause, Text("Name one, or leave out --watch.")))
            from xlram.cli.batch import run_batch

            if not run_batch(sources, output, as_json, settings, map_path, language, keep_sheets):
                sys.exit(BAD_INPUT)
            return

        target = (
            output if output and not is_folder(output) else result_path(source, output, keep_sheets)
        )

        def run_once() -> str:
            results, saved = run_file(source, target, settings, map_path, language, keep_sheets)
            results.findings += [("study", finding) for finding in saved.findings]
            if as_json:
                print_json(results.as_json())
            else:
                for line in (*_describe(results), "", Text("Wrote {path}", path=str(target))):
                    click.echo(results.wording.say(line))
            print_kept(target, saved.kept, results.wording, as_json)
            return results.wording.language

        if watch:
            from xlram.cli.watch import files_read, run_on_every_save

            run_on_every_save(run_once, files_read(source, settings, map_path), target, language)
        else:
            run_once()


def run_file(
    source: Path,
    target: Path,
    settings: Sequence[str],
    map_path: Path | None,
    language: str | None,
    keep_sheets: bool,
) -> tuple[Results, Saved]:
    from xlram.analyses import GLOSSARY
    from xlram.intake.validation import validate
    from xlram.saving import refuse_bad_result_target, save_result
    from xlram.study.runner import run_study

    with memory_shortage_refused(str(source)):
        study = validate(options.read_entries(source, settings, map_path), GLOSSARY)
    try:
        refuse_bad_result_target(study.entries, target, keep_sheets)
        with (
            memory_shortage_refused(str(source)),
            progress_shown(Wording(language or study.language)),
        ):
            results = run_study(study, language)
            return results, save_result(results, target, keep_sheets)
    except Refusal as refusal:
        raise study.refusal(list(refusal.problems)) from None


def _describe(results: Results) -> Iterator[Phrase]:
    from xlram.report.findings import leveled
    from xlram.report.summary import skipped_note

    yield results.verdict
    for analysis in results.study.analyses:
        yield ""
        verdict = "" if analysis is results.by_importance[0] else analysis.steps.verdict(results)
        yield Join([analysis.title, verdict], ": ")
        for ref in analysis.steps.headline(results):
            yield Join(["  ", results.label(ref), ": ", _figure(results, ref)], "")
    findings = [r for _, r in results.findings if r.on_summary and results.applies(r)]
    findings.sort(key=lambda finding: not finding.leads)
    if findings:
        yield ""
        yield from map(leveled, findings)
    if skipped := skipped_note(results):
        yield from ("", skipped)


def _figure(results: Results, ref: Ref) -> Phrase:
    field, value, wording = results.field(ref), results.at(ref), results.wording
    if value is None or value in field.captions:
        return field.captions.get(value, field.missing)
    spec = field.unit_spec or ("" if field.digits is None else f".{field.digits}f")
    return field.unit.after(wording.say(value, spec), wording)
