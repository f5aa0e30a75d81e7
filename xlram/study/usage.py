"""What a study counts in place of operating hours. It changes labels and accepted units only."""

from dataclasses import replace
from functools import cache, cached_property

from xlram.frozen import frozen
from xlram.study.fields import Declaration, Field
from xlram.study.units import MONEY_PER_USAGE, USAGE, USAGE_A_YEAR, Unit
from xlram.words import Text

KM_IN_A_MILE = 1.609344


@frozen
class Usage:
    plural: Text
    a_year: Text
    each: Text
    spellings: tuple[str, ...]  # the first is its symbol
    others: tuple[tuple[str, float], ...] = ()  # units that convert to it, with their sizes

    @cached_property
    def units(self) -> dict[Unit, Unit]:
        """What stands for each unit that speaks of hours."""
        symbol, spellings = (
            self.spellings[0],
            (*((word, 1.0) for word in self.spellings), *self.others),
        )
        return {
            USAGE: Unit(self.plural, symbol, spellings=spellings, instead_of=USAGE),
            USAGE_A_YEAR: Unit(self.a_year, symbol, spellings=spellings, instead_of=USAGE_A_YEAR),
            MONEY_PER_USAGE: Unit(self.each, "money", instead_of=MONEY_PER_USAGE),
        }


_KM = ("km", "kms", "kilometer", "kilometers", "kilometre", "kilometres", "킬로미터", "킬로")
_MILES = ("miles", "mile", "mi", "마일")
USAGES = {
    "km": Usage(
        Text("km"),
        Text("km a year"),
        Text("a km"),
        _KM,
        tuple((word, KM_IN_A_MILE) for word in _MILES),
    ),
    "miles": Usage(
        Text("miles"),
        Text("miles a year"),
        Text("a mile"),
        _MILES,
        tuple((word, 1 / KM_IN_A_MILE) for word in _KM),
    ),
    "rounds": Usage(
        Text("rounds", context="fired"),
        Text("rounds a year"),
        Text("a round"),
        ("rounds", "round", "rds", "shots", "발"),
    ),
    "cycles": Usage(
        Text("cycles"), Text("cycles a year"), Text("a cycle"), ("cycles", "cycle", "사이클")
    ),
    "landings": Usage(
        Text("landings"),
        Text("landings a year"),
        Text("a landing"),
        ("landings", "landing", "착륙"),
    ),
    "sorties": Usage(
        Text("sorties"), Text("sorties a year"), Text("a sortie"), ("sorties", "sortie", "소티")
    ),
}
USAGE_UNIT = Field(
    "study_usage_unit",
    Text("Unit of use"),
    kind="choice",
    choices={"hours": ("hour", "h", "hr", "hrs", "시간")}
    | {name: usage.spellings[1:] for name, usage in USAGES.items()},
    default="hours",
    note=Text(
        "What ages and intervals count. With km, type km wherever reliability, maintainability, "
        "life data or a repair log asks for hours."
    ),
    since=2,
)


def usage_words(name: str) -> dict[str, Text]:
    """For a `Wording`."""
    units = USAGES[name].units if name in USAGES else {}
    return {
        hours.label.english: unit.label
        for hours, unit in units.items()
        if hours.label and unit.label
    }


def counts_usage(declared: Declaration) -> bool:
    return counting(declared, USAGES["km"]) is not declared


@cache
def counting(declared: Declaration, usage: Usage) -> Declaration:
    """The declaration with this usage in place of hours."""
    if isinstance(declared, Field):
        return _field_counting(declared, usage)
    columns = [_field_counting(column, usage) for column in declared.columns]
    return declared if columns == list(declared.columns) else replace(declared, columns=columns)


def _field_counting(declared: Field, usage: Usage) -> Field:
    if declared.unit not in usage.units:
        return declared
    # A column of ages may then be headed by that unit alone.
    synonyms = (
        (*declared.synonyms, *usage.spellings) if declared.name == "hours" else declared.synonyms
    )
    return replace(declared, unit=usage.units[declared.unit], synonyms=synonyms)
