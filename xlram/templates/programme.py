"""The programme template, with a made-up vehicle fleet as its sample."""

from collections.abc import Iterable

from xlram.templates.template import MADE_UP, Sourced, Template
from xlram.words import Text

_MCTBF_GOAL = "goals_requirements[requirement=mctbf].value"
_FROM_GOALS, _FROM_DESIGN = Text("From the RAM goals"), Text("From the system design")
_POWER, _ENGINE, _RUNNING = Text("Power pack"), Text("Engine"), Text("Running gear")
_SIGNALS, _TURRET = Text("Communications"), Text("Turret")
_HOURS_A_YEAR, _YEARS, _FIRST_YEAR = 1500, 20, 2028
_UNITS = [(Text("North battalion"), 30, 4), (Text("South battalion"), 24, 6)]

# Item, assembly, fitted, required, MTBF, MTTR, duty, price in millions, share repaired on site.
_PARTS = [
    (Text("Engine core"), _ENGINE, 1, None, 1900, 8, 1, 240, 0.3),
    (Text("Fuel pump"), _ENGINE, 2, 1, 2600, 2, 1, 4, 0),
    (Text("Transmission"), _POWER, 1, None, 2800, 7, 1, 150, 0.3),
    (Text("Generator"), _POWER, 1, None, 3200, 2.5, 1, 12, 0.5),
    (Text("Wheel station"), _RUNNING, 8, 7, 5200, 2, 1, 9, 0.7),
    (Text("Brake unit"), _RUNNING, 1, None, 4100, 3, 1, 7, 0.6),
    (Text("Radio set"), _SIGNALS, 2, 1, 1500, 0.5, 0.6, 27, 0.2),
    (Text("Gunner's sight"), _TURRET, 1, None, 800, 1.5, 0.5, 110, 0.2),
    (Text("Turret drive"), _TURRET, 1, None, 900, 4, 0.3, 45, 0.5),
]
_BOUGHT_IN = (_PARTS[6][0], _PARTS[7][0])
_ASSEMBLIES = [
    (_POWER, None),
    (_ENGINE, _POWER),
    (_RUNNING, None),
    (_SIGNALS, None),
    (_TURRET, None),
]


def _made_up(**values: object) -> dict[str, Sourced]:
    return {name: Sourced(value, MADE_UP) for name, value in values.items()}


def _table(header: str, rows: Iterable[Iterable[object]]) -> list[list[object]]:
    return [[*header.split(), "note"], *([*row, Text("Made up")] for row in rows)]


TEMPLATE = Template(
    name="programme",
    title=Text("From the parts to a ready fleet and its budget"),
    purpose=Text(
        "Does the design meet its goals, and how many systems are ready in each year, at what cost?"
    ),
    analyses=["goals", "blocks", "demonstration", "spares", "cost", "decision", "fleet_plan"],
    sample={
        "study_title": Sourced(Text("Wheeled combat vehicle: RAM and cost of the programme")),
        "study_author": Sourced(Text("Sample: the vehicle and all its figures are made up")),
        "goals_fleet_size": Sourced(48, Text("Made up; 54 are bought, 6 of them as float")),
        **_made_up(
            goals_ready_fraction=0.75,
            goals_confidence=0.9,
            goals_mttr=3.5,
            goals_mission_reliability=0.9,
        ),
        "goals_scenarios": _table(
            "scenario total_hours operating_hours preventive_hours aldt_hours",
            [[Text("peace"), 8760, _HOURS_A_YEAR, 260, 110]],
        ),
        **_made_up(
            blocks_mission_hours=24,
            blocks_operating_share=0.21,
            blocks_preventive_share=0.03,
            blocks_delay_hours=36,
        ),
        "blocks_target_mtbf": Sourced(_MCTBF_GOAL, _FROM_GOALS),
        "blocks_target_ao": Sourced("goals_ao_used", _FROM_GOALS),
        "blocks_items": _table(
            "item parent quantity required mtbf mttr duty fixed",
            [[*each, *[None] * 6] for each in _ASSEMBLIES]
            + [[*part[:7], part[0] in _BOUGHT_IN] for part in _PARTS],
        ),
        "demonstration_plans": [
            ["plan", "lower_mtbf", "upper_mtbf", "note"],
            [Text("Qualification test"), _MCTBF_GOAL, "blocks_mtbf", Text("Goal and estimate")],
        ],
        "spares_target_availability": Sourced("goals_ao_used", _FROM_GOALS),
        "spares_maintenance_availability": Sourced("blocks_ao", _FROM_DESIGN),
        **_made_up(spares_years=_YEARS),
        "spares_sites": _table(
            "site systems annual_hours ship_days",
            [[unit, systems, _HOURS_A_YEAR, days] for unit, systems, days in _UNITS],
        ),
        "spares_items": _table(
            "item price mtbf quantity site_repair_fraction site_repair_days depot_repair_days "
            "repair_cost",
            [
                [
                    item,
                    price * 1e6,
                    round(mtbf / duty),
                    fitted,
                    on_site,
                    5 if on_site else None,
                    60,
                    price * 8e4,
                ]
                for item, _, fitted, _, mtbf, _, duty, price, on_site in _PARTS
            ],
        ),
        **_made_up(
            cost_system_price=162e9,
            cost_years=_YEARS,
            cost_first_year=_FIRST_YEAR,
            cost_operator_cost=4e9,
            cost_fuel_cost=0.9e9,
            cost_operating_growth=0.02,
            cost_frequency_growth=0.14,
            cost_labor_growth=0.02,
            cost_material_growth=0.02,
            cost_discount_rate=0.045,
            cost_overhaul_cost=10.8e9,
        ),
        "cost_levels": _table(
            "level frequency repair_hours labor_rate material_ratio",
            [
                [Text("Field repair"), 220, 4, 60_000, 1.5e-5],
                [Text("Depot repair"), 180, 60, 90_000, 6e-5],
            ],
        ),
        "cost_alternatives": _table("interval_years", [[years] for years in (4, 5, 7, 10)]),
        **_made_up(
            fleet_plan_first_year=_FIRST_YEAR,
            fleet_plan_years=_YEARS,
            fleet_plan_overhaul_months=4,
            fleet_plan_bays=5,
            fleet_plan_overhaul_cost=200e6,
            fleet_plan_cost_growth=0.02,
            fleet_plan_discount_rate=0.045,
            fleet_plan_min_years_left=2,
        ),
        "fleet_plan_annual_cost": Sourced(
            190e6, Text("Made up; not taken from O&S cost or spares")
        ),
        "fleet_plan_interval_years": Sourced(
            "decision_recommended_years", Text("From the decision")
        ),
        "fleet_plan_ao": Sourced("spares_availability", Text("From the spares")),
        "fleet_plan_required_ready": Sourced("goals_required_up", _FROM_GOALS),
        "fleet_plan_deliveries": _table("year systems", [[_FIRST_YEAR + k, 18] for k in range(3)]),
    },
)
