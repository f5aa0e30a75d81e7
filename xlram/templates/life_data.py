"""The life-data template, with made-up gearbox records as its sample."""

from xlram.templates.template import MADE_UP, Sourced, Template
from xlram.words import Text

_WEAR, _SEAL = Text("gear wear"), Text("seal leak")
_COAST, _INLAND = Text("coast"), Text("inland")
_WORN = {
    _COAST: (1180, 2340, 2760, 3410, 3980, 4630),
    _INLAND: (1930, 3050, 3620, 4270, 5120, 5790),
}
_LEAKED = {_COAST: (90, 720, 3300), _INLAND: (310, 1650)}
_OTHERS = (
    # Still working.
    (1500, "suspension", 4, 0, None, None, _COAST),
    (2600, "suspension", 5, 0, None, None, _INLAND),
    (3800, "suspension", 4, 0, None, None, _COAST),
    (4900, "suspension", 3, 0, None, None, _INLAND),
    # Already in use when the records began; one failure was found at an inspection.
    (4450, "failure", 1, 2000, None, _WEAR, _COAST),
    (5400, "failure", 1, 3000, 4800, _WEAR, _INLAND),
    (6100, "suspension", 2, 3000, None, None, _INLAND),
)
_FITTED = Text("Fitted to the life records")

TEMPLATE = Template(
    name="life-data",
    title=Text("Life distribution from field records"),
    purpose=Text("Do the field records show wear-out, and what interval follows from them?"),
    analyses=["life_data", "maintainability"],
    sample={
        "study_title": Sourced(Text("Gearbox overhaul interval from field records")),
        "study_author": Sourced(Text("Sample; every record and cost is made up")),
        "annual_hours": Sourced(600, MADE_UP),
        "life_data_mode": Sourced(_WEAR, Text("The mode that an overhaul prevents")),
        "life_data_records": [
            ["hours", "state", "count", "entry_hours", "last_good_hours", "mode", "group", "note"],
            *(
                [hours, "failure", 1, 0, None, mode, group, MADE_UP]
                for mode, failed in ((_WEAR, _WORN), (_SEAL, _LEAKED))
                for group, ages in failed.items()
                for hours in ages
            ),
            *([*row, MADE_UP] for row in _OTHERS),
        ],
        "maintainability_shape": Sourced("life_data_shape", _FITTED),
        "maintainability_scale": Sourced("life_data_scale", _FITTED),
        "maintainability_planned_cost": Sourced(40_000_000, MADE_UP),
        "maintainability_unplanned_cost": Sourced(220_000_000, MADE_UP),
        "maintainability_step": Sourced(25, MADE_UP),
    },
)
