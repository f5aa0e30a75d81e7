"""`xlram new`: a blank or filled template."""

from pathlib import Path

import click

from xlram.cli import options
from xlram.cli.console import refusals_reported
from xlram.study.problems import Problem, Refusal
from xlram.words import Text, Wording


@click.command()
@click.argument("template", required=False)
@click.option("-o", "--output", type=options.FILE, help="File to write.  [default: TEMPLATE.xlsx]")
@click.option("--sample", is_flag=True, help="Fill it with a worked example.")
@options.language
def new(template: str | None, output: Path | None, sample: bool, language: str | None) -> None:
    """Write a template to fill in. With no TEMPLATE, list them."""
    from xlram.templates import TEMPLATES, template_called

    wording = Wording(language or "en")
    if template is None:
        for name, each in TEMPLATES.items():
            click.echo(f"{name:<16}{wording.say(each.purpose)}")
        return

    from xlram.analyses import GLOSSARY
    from xlram.files.saving import refuse_bad_workbook_target, write_whole
    from xlram.saving import template_workbook

    with refusals_reported(language):
        chosen = template_called(template)
        target = output or Path(f"{chosen.name}.xlsx")
        refuse_bad_workbook_target(target)
        if target.exists():
            cause = Text("This file exists, and may hold your work.")
            raise Refusal(Problem(str(target), cause, Text("Choose another file name with -o.")))
        write_whole(target, template_workbook(chosen, GLOSSARY, sample, wording.language))
    click.echo(wording.say(Text("Wrote {path}", path=str(target))))
