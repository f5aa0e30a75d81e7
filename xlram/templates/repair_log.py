"""The repair-log template, with a made-up log of five vehicles as its sample. They count km."""

from xlram.templates.template import MADE_UP, Sourced, Template
from xlram.words import Text

# Each vehicle's start, failures and end, in thousands of km.
_LOGS = {
    "K-101": (0, (6.2, 11.8, 15.1, 19.4, 21.7, 24.9, 26.3, 28.8, 30.6), 32),
    "K-102": (0, (9.4, 14.6, 20.2, 22.5, 25.8, 27.1), 28.5),
    "K-103": (0, (3.9, 13.3, 17.7, 21.1, 23.6), 25),
    "K-104": (12, (16.4, 22.9, 25.2, 27.9, 29.5, 31.8, 33.1, 34.6), 35.5),
    "K-105": (0, (10.7, 16.9), 19),
}

TEMPLATE = Template(
    name="repair-log",
    title=Text("Trend in the repair log"),
    purpose=Text("Do repaired systems fail more often as they age, and when does an overhaul pay?"),
    analyses=["recurrence"],
    sample={
        "study_title": Sourced(Text("Tracked vehicle overhaul interval from the repair log")),
        "study_author": Sourced(Text("Sample; every record and cost is made up")),
        "study_usage_unit": Sourced("km"),
        "annual_hours": Sourced(4000, MADE_UP),
        "recurrence_repair_cost": Sourced(14_000_000, MADE_UP),
        "recurrence_overhaul_cost": Sourced(120_000_000, MADE_UP),
        "recurrence_events": [
            ["system", "hours", "event", "count", "note"],
            *(
                [system, round(1000 * age), event, int(event == "failure"), MADE_UP]
                for system, (start, failures, end) in _LOGS.items()
                for event, ages in (
                    ("start", [start] * (start > 0)),
                    ("failure", failures),
                    ("end", [end]),
                )
                for age in ages
            ),
        ],
    },
)
