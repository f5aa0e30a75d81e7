"""The ram-goals template, with the tank study of Lee & Choi as its sample."""

from xlram.templates.template import MADE_UP, Sourced, Template
from xlram.words import Text


def _table(number: int) -> Text:
    return Text("Lee & Choi, Table {table}", table=number)


def _section(number: str) -> Text:
    return Text("Printed: Lee & Choi, section {section}", section=number)


_PEACE, _WAR, _EXERCISE = Text("peace"), Text("war"), Text("exercise (made up)")
_ENGINE, _ROUNDS = Text("engine hours"), Text("rounds")
_FIRE_CONTROL, _RADIO = Text("fire control hours"), Text("radio hours")
_ELECTRONICS = Text("electronics hours")
_REPORT, _ORDER = Text("report"), Text("order part")
_CREW, _DIRECT, _DEPOT = Text("organizational"), Text("direct support"), Text("depot level")

_USAGE: list[list[object]] = [
    ["scenario", "metric", "amount", "note"],
    [_PEACE, "km", 499, _table(7)],
    [_PEACE, _ENGINE, 107, _table(13)],
    [_PEACE, _ROUNDS, 20, _table(7)],
    [_PEACE, _FIRE_CONTROL, 115, _table(13)],
    [_PEACE, _RADIO, 545, _table(7)],
    [_PEACE, _ELECTRONICS, 279, Text("Survivability equipment: Lee & Choi, Table 13")],
    [_WAR, "km", 316.665, _table(11)],
    [_WAR, _ENGINE, 28.615, Text("Operating time of Table 11; Table 13 prints 29")],
    [_WAR, _ROUNDS, 47.09, _table(11)],
    [_WAR, _FIRE_CONTROL, 26.9, _table(13)],
    [_WAR, _RADIO, 33.793, _table(11)],
    [_WAR, _ELECTRONICS, 26.903, _table(11)],
    [_EXERCISE, "km", 400, MADE_UP],
    [_EXERCISE, _ENGINE, 70, MADE_UP],
    [_EXERCISE, _ROUNDS, 30, MADE_UP],
]
_PEACETIME = [
    (Text("joint training"), 30, 35, 53, 6),
    (Text("division training"), 30, 35, 53, 6),
    (Text("brigade training"), 14, 17, 26, 5),
    (Text("battalion training and firing"), 49, 59, 87, 5),
    (Text("company training"), 37, 44, 67, 4),
    (Text("platoon training"), 25, 30, 46, 3),
    (Text("crew and driver training"), 131, 52, 78, 29),
    (Text("winter training"), 5, 7, 37, 5),
    (Text("scheduled servicing"), 0, 0, 0, 456),
    (Text("weekends and holidays"), 0, 0, 2832, 0),
    (Text("other standby"), 0, 0, 2967, 0),
    (Text("general education"), 0, 0, 480, 0),
    (Text("remaining days"), 0, 0, 392, 523),
]
_WARTIME = [
    (Text("delaying action"), 3.7, 1.4, 0.9, 0),
    (Text("assembly area"), 4.725, 3.675, 21.6, 0),
    (Text("troop movement"), 2.85, 1.25, 0.9, 0),
    (Text("defense"), 1.925, 1.475, 5.6, 0),
    (Text("deception"), 2.7, 0.85, 0.45, 0),
    (Text("counterattack"), 5.425, 1.5, 2.075, 0),
    (Text("passage of lines"), 7.29, 1.333, 0.377, 0),
    (Text("out of combat"), 0, 0, 118.3, 25.7),
]
_EXERCISED = [(Text("field days"), 80, 60, 160, 36), (Text("garrison days"), 0, 0, 340, 44)]

TEMPLATE = Template(
    name="ram-goals",
    title=Text("RAM goals"),
    purpose=Text(
        "What reliability and maintainability must a contract demand to ensure readiness?"
    ),
    analyses=["goals"],
    sample={
        "study_title": Sourced(Text("RAM goals for a future tank")),
        "study_author": Sourced(Text("Sample after Lee & Choi; the exercise scenario is made up")),
        "goals_fleet_size": Sourced(35, Text("Sum of Lee & Choi, Table 6")),
        "goals_ready_fraction": Sourced(0.8, _section("4.2")),
        "goals_confidence": Sourced(0.95, _section("4.2")),
        "goals_mttr": Sourced(1.89, _section("4.3")),
        "goals_mission_reliability": Sourced(0.9, _section("4.2")),
        "goals_method": Sourced("published", Text("Chosen to reproduce the paper")),
        "goals_scenarios": [
            [
                "scenario",
                "total_hours",
                "operating_hours",
                "preventive_hours",
                "aldt_hours",
                "missions",
                "corrective_crew",
                "preventive_crew",
                "note",
            ],
            [_PEACE, 8760, 321, 456, 57.5, None, None, None, Text("Lee & Choi, Tables 5, 8 and 9")],
            [_WAR, 216, 28.615, 4, 10.8, 7, None, None, Text("Lee & Choi, Tables 5, 10 and 12")],
            [_EXERCISE, None, None, 24, None, None, 2, 3, MADE_UP],
        ],
        "goals_usage": _USAGE,
        "goals_categories": [
            ["category", "min_fraction", "note"],
            *([f"C-{n}", share, _table(1)] for n, share in enumerate([0.9, 0.7, 0.6, 0], 1)),
        ],
        "goals_activities": [
            [
                "scenario",
                "activity",
                "operating_hours",
                "alert_hours",
                "standby_hours",
                "down_hours",
                "note",
            ],
            *([_PEACE, *row, _table(8)] for row in _PEACETIME),
            *([_WAR, *row, _table(10)] for row in _WARTIME),
            *([_EXERCISE, *row, MADE_UP] for row in _EXERCISED),
        ],
        "goals_delays": [
            ["scenario", "step", "after", "probability", "hours", "echelon", "note"],
            [_EXERCISE, _REPORT, None, 1, 1, _CREW, MADE_UP],
            [_EXERCISE, Text("part on hand"), _REPORT, 0.7, 2, _CREW, MADE_UP],
            [_EXERCISE, _ORDER, _REPORT, 0.3, 8, _DIRECT, MADE_UP],
            [_EXERCISE, Text("in stock"), _ORDER, 0.6, 12, _DIRECT, MADE_UP],
            [_EXERCISE, Text("borrowed"), _ORDER, 0.25, 36, _DIRECT, MADE_UP],
            [_EXERCISE, Text("from depot"), _ORDER, 0.15, 160, _DEPOT, MADE_UP],
        ],
    },
)
