"""The unit of use, which must be known before any heading or value can be read."""

from xlram.intake.values import value_or_none
from xlram.study.entries import Entries, Entry
from xlram.study.glossary import Glossary
from xlram.study.usage import USAGE_UNIT


def usage_in(entries: Entries) -> str:
    """Blank if none is given, or if it cannot be read, which is reported elsewhere."""
    entry = entries.by_name.get(USAGE_UNIT.name)
    return str(value_or_none(USAGE_UNIT, entry.value, "") or "") if isinstance(entry, Entry) else ""


def glossary_for(entries: Entries, glossary: Glossary) -> Glossary:
    return glossary.counting(usage_in(entries))
