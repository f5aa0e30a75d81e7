"""`xlram map`: a proposed map of an analyst's model."""

from pathlib import Path

import click

from xlram.cli import options
from xlram.cli.console import print_kept, refusals_reported
from xlram.study.problems import Problem, Refusal
from xlram.words import Join, Text, Wording


@click.command("map")
@click.argument("source", metavar="MODEL", type=options.FILE)
@click.option(
    "--template", required=True, metavar="NAME", help="The template whose inputs to look for."
)
@click.option("-o", "--output", type=options.FILE, required=True, help="The map: .xlsx or .csv.")
@options.language
def propose_map(source: Path, template: str, output: Path, language: str | None) -> None:
    """Propose a map from the labels and units in a model, for you to confirm."""
    from xlram.analyses import GLOSSARY
    from xlram.excel.read import open_book
    from xlram.files.saving import refuse_bad_target, write_whole
    from xlram.own_model.proposing.map_writing import map_csv, map_workbook
    from xlram.own_model.proposing.proposal import Proposal
    from xlram.templates import template_called

    wording = Wording(language or "en")
    with refusals_reported(language):
        wanted = template_called(template).analyses
        write = {".csv": map_csv, ".xlsx": map_workbook}.get(output.suffix.lower())
        if write is None:
            cause = Text("A map's name ends in .xlsx or .csv.")
            raise Refusal(Problem(str(output), cause, Text("Choose another file name with -o.")))
        refuse_bad_target(output, [source])
        analyses = [each for each in GLOSSARY.analyses if each.name in wanted]
        lines = Proposal(open_book(source), analyses, GLOSSARY).lines()
        kept = write_whole(output, write(lines, wording), [source])
    for line in lines:
        scale = "" if line.scale == 1 else f"× {line.scale:,.15g}"
        said = Join(
            [line.name, line.reference, scale, line.label and f'"{line.label}"', line.doubt or ""],
            "  ",
        )
        click.echo(("# " if line.doubt else "  ") + wording.say(said))
    sure = sum(not line.doubt for line in lines)
    missing = sum(not line.reference for line in lines)
    counts = Text(
        "Lines proposed: {sure}. Doubtful, and so commented out: {doubtful}. Required, and not "
        "found: {missing}.",
        sure=sure,
        doubtful=len(lines) - sure - missing,
        missing=missing,
    )
    advice = Text(
        "Nothing has been run. Check each line, then give the map to xlram check with --map."
    )
    for phrase in ("", counts, advice, Text("Wrote {path}", path=str(output))):
        click.echo(wording.say(phrase))
    print_kept(output, kept, wording)
