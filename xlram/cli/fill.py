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
    from xlram.report.findings import leveled
    from xlram.roundtrip.filling import fill_model, refuse_bad_copy
    from xlram.roundtrip.model import open_model
    from xlram.roundtrip.trip import round_trip
    from xlram.workbook.files import write_whole

    with (
        refusals_reported(language),
        progress_shown(Wording(language or "en")),
        open_model(source, map_path, settings, GLOSSARY) as model,
    ):
        refuse_bad_copy(output, model)
        with round_trip(model, GLOSSARY, language) as trip:
            filled = fill_model(trip, overwrite_formulas)
            kept = write_whole(output, filled.content, model.given.paths)
    found = [r for by, r in trip.outcome.remarks if by != "study" and trip.outcome.applies(r)]
    remarks = [leveled(remark) for remark in (*found, *trip.remarks)]
    wrote = Text("Wrote {path}", path=str(output))
    for line in (*filled.lines, *[""] * bool(remarks), *remarks, "", wrote):
        click.echo(trip.outcome.wording.say(line))
    print_kept(output, kept, trip.outcome.wording)
