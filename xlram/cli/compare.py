"""`xlram compare`: an analyst's own calculated cells against xlram's."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from xlram.cli import options
from xlram.cli.console import print_json, print_kept, progress_shown, refusals_reported
from xlram.words import Text, Wording

DIFFERENT = 1


@click.command()
@click.argument("source", metavar="MODEL", type=options.FILE)
@options.map_path
@click.option(
    "--tolerance",
    default="1e-6",
    show_default=True,
    metavar="SHARE",
    help="Largest relative difference that counts as none, such as 0.001 or 0.1%.",
)
@click.option("-o", "--output", type=options.FILE, help="Also write a report workbook.")
@options.as_json
@options.settings
@options.language
def compare(
    source: Path,
    map_path: Path | None,
    tolerance: str,
    output: Path | None,
    as_json: bool,
    settings: Sequence[str],
    language: str | None,
) -> None:
    """Compare a model's own results with xlram's. Exits 1 if any differ."""
    from xlram.analyses import GLOSSARY
    from xlram.files.saving import refuse_bad_workbook_target, write_whole
    from xlram.own_model import comparison_text
    from xlram.own_model.bound_model import bind_model
    from xlram.own_model.comparison import compare_model, parse_tolerance
    from xlram.own_model.model import open_model

    with (
        refusals_reported(language),
        progress_shown(Wording(language or "en")),
        open_model(source, map_path, settings, GLOSSARY) as model,
    ):
        share = parse_tolerance(tolerance)
        if output:
            refuse_bad_workbook_target(output, model.entries.paths)
        with bind_model(model, GLOSSARY, language) as bound_model:
            comparison = compare_model(bound_model, share)
            if output:
                from xlram.own_model.report import report_workbook

                kept = write_whole(output, report_workbook(comparison), model.entries.paths)
    if as_json:
        print_json(comparison_text.as_json(comparison))
    else:
        wrote = [Text("Wrote {path}", path=str(output))] if output else []
        for line in (*comparison_text.as_lines(comparison), *wrote):
            click.echo(bound_model.results.wording.say(line))
    if output:
        print_kept(output, kept, bound_model.results.wording, as_json)
    if comparison.differing:
        sys.exit(DIFFERENT)
