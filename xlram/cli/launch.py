"""What the Windows launcher does: run what is dropped on it, or else offer the templates."""

import locale
import os
import sys
from collections.abc import Sequence
from itertools import count
from pathlib import Path

import click

from xlram.cli.paths import INDEX_NAME, is_folder, result_path, stands_for_several
from xlram.words import Text, Wording

KOREAN_CODE_PAGE = "cp949"


@click.command(
    hidden=True, add_help_option=False, context_settings={"ignore_unknown_options": True}
)
@click.argument("dropped", nargs=-1, type=click.UNPROCESSED)
@click.pass_context
def launch(context: click.Context, dropped: Sequence[str]) -> None:
    group = context.find_root().command
    assert isinstance(group, click.Group)

    def xlram(*arguments: str) -> int:
        try:
            group.main(arguments, "xlram", windows_expand_args=False)
        except SystemExit as ended:
            return int(ended.code or 0)

    if dropped and (dropped[0] in group.commands or dropped[0].startswith("-")):
        sys.exit(xlram(*dropped))  # typed in a terminal, which stays open by itself
    wording = Wording("ko" if locale.getencoding() == KOREAN_CODE_PAGE else "en")
    status, written = 0, None
    if dropped:
        status, written = xlram("run", *dropped), _result_of([Path(each) for each in dropped])
    elif chosen := _choose_template(wording):
        written = _free_name(chosen[0])
        status = xlram("new", *chosen, "-o", str(written), "--lang", wording.language)
    if written and not status:
        _open(written, wording)
    click.pause(wording.say(Text("Press any key to close this window.")))
    sys.exit(status)


def _result_of(sources: Sequence[Path]) -> Path:
    first = sources[0]
    if len(sources) == 1 and not stands_for_several(first):
        return result_path(first)
    return (first if is_folder(first) else first.parent) / INDEX_NAME


def _choose_template(wording: Wording) -> list[str]:
    """The arguments of `xlram new`, or none if the analyst only presses Enter."""
    from xlram.templates import TEMPLATES

    click.echo(
        wording.say(
            Text(
                "To run a study, drag its workbook onto this file. To begin one, choose a template."
            )
        )
        + "\n"
    )
    names = {str(number): name for number, name in enumerate(TEMPLATES, 1)}
    for number, name in names.items():
        click.echo(f"{number:>3}  {name:<16}{wording.say(TEMPLATES[name].purpose)}")
    question = wording.say(Text("Type its number, or press Enter to leave"))
    try:
        number = click.prompt(
            f"\n{question}",
            "",
            type=click.Choice([*names, ""]),
            show_choices=False,
            show_default=False,
        )
        if not number:
            return []
        sample = click.confirm(wording.say(Text("Fill it in with a worked example?")))
    except click.Abort:
        return []
    return [names[number], *["--sample"] * sample]


def _free_name(template: str) -> Path:
    """Among the analyst's documents, since the launcher's own folder may be shared or read-only."""
    documents = Path.home() / "Documents"
    folder = documents if documents.is_dir() else Path.home()
    paths = (folder / (f"{template}-{n}.xlsx" if n > 1 else f"{template}.xlsx") for n in count(1))
    return next(path for path in paths if not path.exists())


def _open(path: Path, wording: Wording) -> None:
    try:
        getattr(os, "startfile")(path.resolve())  # noqa: B009 (only Windows has it)
    except (OSError, AttributeError):
        click.echo(wording.say(Text("No program opened {path}. Open it in Excel.", path=str(path))))
