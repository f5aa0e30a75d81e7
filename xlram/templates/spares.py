"""The spares template, with a made-up shelter system as its sample."""

from xlram.templates.template import MADE_UP, Sourced, Template
from xlram.words import Text

THOUSAND = 1000
SCRAP, PROCUREMENT_DAYS = 0.03, 270  # of what can be repaired

# Price and repair cost in thousands, failure rate, quantity, share repaired on site, depot days;
# then each part's price in thousands, and share of the unit's repairs.
_REPAIRABLE = [
    (
        (Text("Transmitter"), 148_000, 9_500, 190, 1, 0.6, 90),
        [
            (Text("Power amplifier"), 31_000, 0.45),
            (Text("Modulator card"), 12_500, 0.25),
            (Text("High-voltage module"), 8_200, 0.2),
        ],
    ),
    (
        (Text("Receiver"), 86_000, 5_200, 85, 2, 0.6, 75),
        [
            (Text("Low-noise amplifier"), 9_400, 0.3),
            (Text("Synthesizer card"), 14_000, 0.35),
            (Text("Digitizer card"), 11_000, 0.25),
        ],
    ),
    (
        (Text("Signal processor"), 112_000, 6_100, 140, 1, 0.7, 75),
        [
            (Text("Processor card"), 18_500, 0.5),
            (Text("Memory card"), 4_300, 0.2),
            (Text("Interface card"), 6_800, 0.2),
        ],
    ),
    (
        (Text("Antenna drive"), 64_000, 4_400, 110, 1, 0.4, 100),
        [(Text("Servo motor"), 7_600, 0.5), (Text("Position encoder"), 3_100, 0.3)],
    ),
    (
        (Text("Operator console"), 38_000, 1_900, 95, 2, 0.8, 60),
        [(Text("Display panel"), 5_200, 0.4), (Text("Graphics card"), 3_600, 0.35)],
    ),
    (
        (Text("Air conditioner"), 21_000, 1_500, 210, 2, 0.7, 45),
        [(Text("Compressor"), 4_100, 0.4), (Text("Control board"), 1_300, 0.3)],
    ),
    (
        (Text("Generator set"), 46_000, 2_600, 330, 1, 0.7, 60),
        [(Text("Fuel pump"), 1_900, 0.35), (Text("Voltage regulator"), 2_400, 0.3)],
    ),
    ((Text("Mission computer"), 54_000, 3_800, 70, 1, 0, 75), []),
    ((Text("Radio set"), 27_000, 2_100, 90, 2, 0.2, 60), []),
    ((Text("Data link modem"), 33_000, 2_700, 60, 1, 0, 75), []),
    ((Text("Navigation unit"), 41_000, 3_900, 45, 1, 0, 120), []),
    ((Text("Network switch"), 6_500, 700, 35, 2, 0, 45), []),
    ((Text("Data recorder"), 15_000, 1_200, 55, 1, 0, 60), []),
    ((Text("Power converter"), 9_800, 900, 65, 3, 0.3, 45), []),
    ((Text("Backup power supply"), 7_200, 650, 80, 1, 0.3, 45), []),
    ((Text("Mast actuator"), 12_000, 1_400, 50, 1, 0.2, 90), []),
    ((Text("Leveling jack"), 3_400, 450, 25, 4, 0.5, 45), []),
    ((Text("Intercom panel"), 2_200, 300, 40, 2, 0.3, 30), []),
]
# Price in thousands, failure rate, quantity, procurement days.
_CONSUMABLE = [
    (Text("Cooling fan"), 380, 60, 6, 90),
    (Text("Battery pack"), 950, 120, 2, 120),
    (Text("Antenna cable"), 720, 30, 4, 150),
    (Text("Surge protector"), 260, 45, 3, 60),
    (Text("Rotary joint"), 8_900, 28, 1, 240),
]
_SITES = [
    (Text("North site"), 8, 2400, 5),
    (Text("East site"), 6, 2400, 7),
    (Text("West site"), 6, 1800, 4),
    (Text("Island site"), 4, 3000, 14),
]
_ITEM_COLUMNS = [
    "item",
    "price",
    "failure_rate",
    "quantity",
    "parent",
    "share",
    "site_repair_fraction",
    "site_repair_days",
    "depot_repair_days",
    "repair_cost",
    "scrap_fraction",
    "procurement_days",
]


def _items() -> list[list[object]]:
    rows: list[dict[str, object]] = []
    for (unit, price, repair, rate, quantity, on_site, days), parts in _REPAIRABLE:
        rows.append(
            {
                "item": unit,
                "price": price * THOUSAND,
                "failure_rate": rate,
                "quantity": quantity,
                "site_repair_fraction": on_site,
                "site_repair_days": 5 if on_site else None,
                "depot_repair_days": days,
                "repair_cost": repair * THOUSAND,
                "scrap_fraction": SCRAP,
                "procurement_days": PROCUREMENT_DAYS,
            }
        )
        rows += [
            {
                "item": part,
                "price": part_price * THOUSAND,
                "parent": unit,
                "share": share,
                "site_repair_fraction": 0,
                "depot_repair_days": 60,
                "repair_cost": part_price * THOUSAND // 10,
                "scrap_fraction": SCRAP,
                "procurement_days": PROCUREMENT_DAYS,
            }
            for part, part_price, share in parts
        ]
    rows += [
        {
            "item": unit,
            "price": price * THOUSAND,
            "failure_rate": rate,
            "quantity": quantity,
            "site_repair_fraction": 0,
            "scrap_fraction": 1,
            "procurement_days": days,
        }
        for unit, price, rate, quantity, days in _CONSUMABLE
    ]
    note = Text("Made up")  # short, since the table is wide
    return [[*_ITEM_COLUMNS, "note"], *([*map(row.get, _ITEM_COLUMNS), note] for row in rows)]


def _holdings() -> list[list[object]]:
    """A rule of thumb: the same number of everything, whatever its price or failure rate."""
    return [
        ["item", "site", "stock", "note"],
        *([unit[0], "depot", 2, MADE_UP] for unit, _ in _REPAIRABLE),
        *([part[0], "depot", 2, MADE_UP] for _, parts in _REPAIRABLE for part in parts),
        *([unit[0], "depot", 6, MADE_UP] for unit in _CONSUMABLE),
    ]


TEMPLATE = Template(
    name="spares",
    title=Text("Spares and the cost of support"),
    purpose=Text("Which spares meet the availability target, and what does support then cost?"),
    analyses=["spares", "economic_life", "decision"],
    sample={
        "study_title": Sourced(Text("Spares for a shelter system")),
        "study_author": Sourced(Text("Sample: the system and all its figures are made up")),
        "spares_target_availability": Sourced(
            0.86, Text("Printed: Kim et al. 2024, section {section}", section="2.1.2")
        ),
        "spares_maintenance_availability": Sourced(0.95, MADE_UP),
        "spares_years": Sourced(30, MADE_UP),
        "spares_holding_rate": Sourced(0.02, MADE_UP),
        "spares_fixed_annual_cost": Sourced(1_500_000_000, MADE_UP),
        "spares_sites": [
            ["site", "systems", "annual_hours", "ship_days", "note"],
            *([*site, MADE_UP] for site in _SITES),
        ],
        "spares_items": _items(),
        "spares_holdings": _holdings(),
        "economic_life_investment": Sourced(26_000_000_000, MADE_UP),
        "economic_life_interest_rate": Sourced(0.03, MADE_UP),
        "economic_life_sources": [
            ["source", "annual_cost", "growth", "note"],
            [
                Text("Shelter system"),
                "spares_annual_cost",
                0.1,
                Text("Linked; the growth is made up"),
            ],
        ],
        "decision_fleet_size": Sourced(sum(site[1] for site in _SITES), MADE_UP),
        "decision_overhaul_months": Sourced(6, MADE_UP),
    },
)
