"""What xlram says beside an input: whether it is required, an example, its note and its default."""

from xlram.study.fields import REMARKS, Field, Table
from xlram.study.hints import OPTIONAL, REQUIRED, SOMETIMES, example_of
from xlram.words import LANGUAGES, Join, Phrase, Text, Wording


def guidance(field: Field) -> Phrase:
    return Join([field.note or "", _default(field)])


def template_note(field: Field, need: Text) -> Phrase:
    return Join([need, example_of(field), guidance(field)])


def column_hints(table: Table) -> dict[str, Phrase]:
    return {
        field.name: Join([REQUIRED if field.required else OPTIONAL, example_of(field)], "\n")
        for field in table.input_columns
        if field is not REMARKS
    }


def analysts_part(note: str | None, field: Field) -> str | None:
    """A note without the sentences that xlram put there."""
    ours = [field.note or "", _default(field), example_of(field)]
    for say in (Wording(language).say for language in LANGUAGES):
        for need in (REQUIRED, SOMETIMES, OPTIONAL):
            note = (note or "").removeprefix(say(need))
        for sentence in filter(None, map(say, ours)):
            note = (note or "").replace(sentence, "")
    return (note or "").strip() or None


def _default(field: Field) -> Phrase:
    if field.default is None:
        return ""
    return Text("Default: {value}.", value=field.quote(field.default))
