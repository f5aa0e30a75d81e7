"""The options that several commands share, and the reading of a study with them."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xlram.words import LANGUAGES

if TYPE_CHECKING:
    from xlram.study.entries import Entries

# xlram checks paths itself, so that the message names a remedy in the user's language.
FILE = click.Path(path_type=Path, readable=False)

as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON, and nothing else.")
language = click.option(
    "--lang",
    "language",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    help="Language of workbooks and messages.",
)
map_path = click.option(
    "--map",
    "map_path",
    type=FILE,
    metavar="MAP",
    help="A CSV file or workbook that binds xlram's names to the cells of your own model.",
)
settings = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help="Replace an input: NAME=VALUE, TABLE[KEY=VALUE].COLUMN=VALUE or TABLE=@FILE.csv.",
)


def read_entries(path: Path, settings: Sequence[str], map_path: Path | None) -> Entries:
    from xlram.analyses import GLOSSARY
    from xlram.own_model import model

    return model.read_entries(path, settings, map_path, GLOSSARY)
