"""The words that tell an analyst what to type: in a template, and in the refusal of a blank."""

from xlram.study.fields import Declaration, Field, Table
from xlram.words import Join, Phrase, Text

REQUIRED, OPTIONAL = Text("Required."), Text("Optional.")
SOMETIMES = Text("Required in some cases.")


def for_example(value: Phrase) -> Text:
    return Text("Example: {value}", value=value)


def example_of(field: Field) -> Phrase:
    value = field.example
    if value is None:
        return ""
    if not isinstance(value, Text):
        value = str(value) if field.unit.symbol == "calendar year" else field.quote(value)
    return Join([for_example(value), "."], "")


def what_to_enter(declared: Declaration, currency: str) -> Phrase:
    if isinstance(declared, Table):
        needed = [column.label for column in declared.columns if column.required]
        return Text(
            "Enter at least one row, with: {columns}.",
            columns=needed or [declared.columns[0].label],
        )
    if declared.blank:
        return declared.blank
    if declared.choices:
        return Text("Choose one of: {choices}.", choices=list(declared.choices))
    unit = declared.unit
    units = Join([currency * (unit.symbol == "money"), unit.label or ""])
    asked = Text('Enter a value for "{label}".', label=declared.label)
    if unit.symbol == "fraction":
        asked = Text('Enter "{label}" as a percentage.', label=declared.label)
    elif unit.label or unit.symbol == "money":
        asked = Text('Enter "{label}", in {unit}.', label=declared.label, unit=units)
    return Join([asked, example_of(declared)])
