"""Rules for two inputs that exclude each other, or that need each other."""

from xlram.study.fields import Declaration, Field
from xlram.study.hints import example_of
from xlram.study.records import FieldRef
from xlram.study.rules import Rule
from xlram.words import Join, Phrase, Text


def _with_example(remedy: Text, declared: Declaration) -> Phrase:
    return Join([remedy, example_of(declared)]) if isinstance(declared, Field) else remedy


def exactly_one(first: FieldRef, second: FieldRef) -> list[Rule]:
    """Two ways of giving the same thing. With both, one would be silently ignored."""
    both = Text("{other} is given too, and only one of them can be used.", other=second.name)
    neither = Text("Either this or {other} is needed.", other=second.name)
    enter = Text('Enter "{label}", or else "{other}".', label=first.label, other=second.label)
    return [
        Rule(first, first.given & second.given, both, Text("Clear one of the two.")),
        Rule(first, first.blank & second.blank, neither, enter),
    ]


def both_or_neither(first: FieldRef, second: FieldRef) -> list[Rule]:
    """Two inputs, or two columns of a table, that mean something only together."""
    return [
        Rule(
            absent,
            absent.blank & present.given,
            Text("{other} is given, and needs this too.", other=present.column or present.name),
            _with_example(
                Text(
                    'Clear "{other}", or enter "{label}" too.',
                    label=absent.label,
                    other=present.label,
                ),
                absent.declared,
            ),
        )
        for absent, present in ((first, second), (second, first))
    ]
