"""`xlram report`: a study as a Word or Hangul document."""

from collections.abc import Sequence
from pathlib import Path

import click

from xlram.cli import options
from xlram.cli.console import print_kept, progress_shown, refusals_reported
from xlram.cli.memory import memory_shortage_refused
from xlram.study.problems import Refusal
from xlram.words import Text, Wording


@click.command()
@click.argument("source", metavar="INPUT", type=options.FILE)
@click.option(
    "-o", "--output", type=options.FILE, help="A .docx or .hwpx file.  [default: INPUT.docx]"
)
@options.settings
@options.map_path
@options.language
def report(
    source: Path,
    output: Path | None,
    settings: Sequence[str],
    map_path: Path | None,
    language: str | None,
) -> None:
    """Run the study in a workbook, and write it as a Word or Hangul document."""
    from xlram.analyses import GLOSSARY
    from xlram.intake.validation import validate
    from xlram.saving import refuse_bad_report_target, save_result
    from xlram.study.runner import run_study

    with refusals_reported(language), memory_shortage_refused(str(source)):
        study = validate(options.read_entries(source, settings, map_path), GLOSSARY)
        target = output or source.with_suffix(".docx")
        try:
            refuse_bad_report_target(study.entries, target)
            with progress_shown(Wording(language or study.language)):
                results = run_study(study, language)
                saved = save_result(results, target)
        except Refusal as refusal:
            raise study.refusal(list(refusal.problems)) from None
    for line in (results.verdict, Text("Wrote {path}", path=str(target))):
        click.echo(results.wording.say(line))
    print_kept(target, saved.kept, results.wording)
