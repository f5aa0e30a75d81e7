"""Inputs that belong to the study as a whole, and the declarations that analyses share."""

from collections.abc import Mapping

from xlram.study.fields import Field
from xlram.study.units import USAGE_A_YEAR
from xlram.study.usage import USAGE_UNIT
from xlram.version import FORMAT
from xlram.words import Text

MOST_MARKING_CHARACTERS = 80  # a page header holds 255, and an ampersand counts twice
NO_OVERHAUL: Mapping[str | int, Text] = {0: Text("No overhaul")}  # captions for an interval

ANNUAL_HOURS = Field(
    "annual_hours",
    Text("Annual operating requirement (AOR)"),
    USAGE_A_YEAR,
    above=0,
    optional=True,
    note=Text("Turns operating hours into years."),
)

COMMON_INPUTS = (
    Field("study_title", Text("Title"), kind="text", optional=True),
    Field("study_author", Text("Author"), kind="text", optional=True),
    Field(
        "study_marking",
        Text("Marking"),
        kind="text",
        optional=True,
        note=Text("Printed in every page header and footer."),
    ),
    Field(
        "study_currency",
        Text("Currency"),
        kind="text",
        default="KRW",
        note=Text("A label. Amounts are never converted."),
    ),
    Field(
        "study_language",
        Text("Language"),
        kind="choice",
        choices={"en": ("english", "영어"), "ko": ("korean", "한국어", "한글")},
        default="en",
    ),
    USAGE_UNIT,
    ANNUAL_HOURS,
    Field("xlram_format", Text("Workbook format"), kind="whole", default=FORMAT, at_least=1),
)
