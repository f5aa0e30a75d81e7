"""The depot-interval template, with the UAV study of Lee & Son (2023) as its sample."""

from xlram.templates.template import Sourced, Template
from xlram.words import Text


def _printed(table: int) -> Text:
    return Text("Printed: Lee & Son 2023, Table {table}", table=table)


def _recovered(table: int) -> Text:
    return Text("Recovered from the results in Lee & Son 2023, Table {table}", table=table)


_STAND_IN = Text("Stand-in for a masked value, fitted to Lee & Son 2023, Table 11")
UNPLANNED = Text("unplanned depot")
_LEVEL = Text("Material from Table 10; the rest are stand-ins")
_PUBLISHED = Sourced("published", Text("Chosen to reproduce the paper"))

TEMPLATE = Template(
    name="depot-interval",
    title=Text("Planned depot maintenance interval"),
    purpose=Text("How often should the fleet be overhauled, and what will it cost?"),
    analyses=["reliability", "maintainability", "cost", "decision"],
    sample={
        "study_title": Sourced(Text("UAV planned depot maintenance interval")),
        "study_author": Sourced(Text("Sample after Lee & Son 2023; masked inputs are stand-ins")),
        "annual_hours": Sourced(1095, _recovered(4)),
        "reliability_mtbf": Sourced(21.615, _recovered(4)),
        "reliability_mtbpm": Sourced(
            25.60505, Text("Recovered from Table 4; Table 3 prints 25.61")
        ),
        "reliability_recovery_ratio": Sourced(
            0.9991, Text("Recovered from Table 4; Table 3 prints 99.9%")
        ),
        "reliability_target": Sourced(0.8, _printed(3)),
        "maintainability_mtbf": Sourced(86.46, _printed(6)),
        "maintainability_shape": Sourced(2, _printed(6)),
        "maintainability_planned_cost": Sourced(3_291_736_140, _recovered(7)),
        "maintainability_unplanned_cost": Sourced(15_400_000_000, _recovered(7)),
        "maintainability_step": Sourced(5, _printed(6)),
        "maintainability_method": _PUBLISHED,
        "cost_system_price": Sourced(243_000_000_000, _STAND_IN),
        "cost_years": Sourced(21, Text("Recovered from Table 11; Table 2 prints 20")),
        "cost_first_year": Sourced(2028, _printed(2)),
        "cost_operator_cost": Sourced(6_900_000_000, _STAND_IN),
        "cost_fuel_cost": Sourced(527_000_000, _STAND_IN),
        "cost_operating_growth": Sourced(0.05, _printed(10)),
        "cost_frequency_growth": Sourced(0.0353, _printed(10)),
        "cost_labor_growth": Sourced(0.035, _printed(10)),
        "cost_material_growth": Sourced(0.05, _printed(10)),
        "cost_discount_rate": Sourced(0.02, _printed(10)),
        "cost_overhaul_hours": Sourced(2880, _printed(10)),
        "cost_overhaul_labor_rate": Sourced(100_000, _STAND_IN),
        "cost_overhaul_cost": Sourced(10_530_000_000, _recovered(11)),
        "cost_min_years_left": Sourced(0, _recovered(11)),
        "cost_method": _PUBLISHED,
        "cost_levels": [
            [
                "level",
                "frequency",
                "repair_hours",
                "planned_hours",
                "labor_rate",
                "material_ratio",
                "note",
            ],
            [Text("unit", context="level"), 111.2, 8, 0, 82_000, 4e-5, _LEVEL],
            [Text("intermediate"), 132.9, 1, 4270, 41_000, 4.4e-5, _LEVEL],
            [UNPLANNED, 88.06, 1389, 1090, 100_000, 8.4e-5, _LEVEL],
        ],
        "cost_alternatives": [
            ["interval_years", "material_ratio", "note"],
            *(
                [years, ratio, Text("Printed: Table 10")]
                for years, ratio in enumerate([0.0665, 0.0731, 0.0805, 0.0885, 0.0973, 0.1071], 5)
            ),
        ],
    },
)
