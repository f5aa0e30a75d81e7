"""Names that are nearly ours."""

from xlram.intake.spelling import near_miss, suggestion
from xlram.study.glossary import Glossary
from xlram.study.problems import Place, Problem
from xlram.words import Text


def unknown_name(name: str, glossary: Glossary, place: Place | None = None) -> Problem:
    """For a key or a setting, which can only have been meant as an input."""
    if name.strip().lower() in glossary.declared:
        cause = Text("This is a result, not an input.")
        return Problem(name, cause, Text("Leave it out."), place=place)
    meant = near_miss(name, glossary.inputs) or suggestion(name, glossary.inputs)
    remedy = (
        Text("Did you mean {name}?", name=meant)
        if meant
        else Text("Use a name from column F of a template.")
    )
    return Problem(name, Text("No input has this name."), remedy, place=place)


def misspelled_input(name: str, glossary: Glossary) -> str | None:
    """The input that a workbook's own name is too close to be ignored."""
    name = name.lower()
    if name in glossary.declared or name.startswith(("xlram_", "_xl")):
        return None
    return near_miss(name, glossary.inputs)
