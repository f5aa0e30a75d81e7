"""`xlram fill`: xlram's results, written into a copy of an analyst's model."""

from collections.abc import Sequence
from pathlib import Path

import click

from xlram.cli import options
from xlram.cli.console import print_kept, progress_shown, refusals_reported
from xlram.words import Text, Wording


@click.command()
@click.argument("source", metavar="MODEL", type=options.FILE)
@click.option("-o", "--output", type=options.FILE, required=True, help="The copy to write.")
@options.map_path
@click.option("--overwrite-formulas", is_flag=True, help="Replace formulas in the bound cells.")
@options.settings
@options.language
def fill(
    source: Path,
    output: Path,
    map_path: Path | None,
    overwrite_formulas: bool,
    settings: Sequence[str],
    language: str | None,
) -> None:
    """Write the results into the bound cells of a copy of a model."""
    from xlram.analyses import GLOSSARY
    from xlram.files.saving import refuse_bad_copy_target, write_whole
    from xlram.own_model.bound_model import bind_model
    from xlram.own_model.filling import fill_model
    from xlram.own_model.model import open_model
    from xlram.report.findings import leveled

    with (
        refusals_reported(language),
        progress_shown(Wording(language or "en")),
        open_model(source, map_path, settings, GLOSSARY) as model,
    ):
        refuse_bad_copy_target(output, model.book.path, model.entries.paths)
        with bind_model(model, GLOSSARY, language) as bound_model:
            filled = fill_model(bound_model, overwrite_formulas)
            kept = write_whole(output, filled.content, model.entries.paths)
    found = [
        r
        for by, r in bound_model.results.findings
        if by != "study" and bound_model.results.applies(r)
    ]
    findings = [leveled(finding) for finding in (*found, *bound_model.findings)]
    wrote = Text("Wrote {path}", path=str(output))
    for line in (*filled.lines, *[""] * bool(findings), *findings, "", wrote):
        click.echo(bound_model.results.wording.say(line))
    print_kept(output, kept, bound_model.results.wording)
