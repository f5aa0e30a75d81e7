"""Inputs and outputs of the calibration analysis."""

from xlram.study.fields import Field
from xlram.study.records import (
    EachRow,
    Record,
    Rows,
    Value,
    constant,
    field,
    method,
    table,
    working,
)
from xlram.study.units import DAYS, FRACTION, MONEY, MONEY_A_YEAR, UNITS, YEARS, Unit
from xlram.words import Text

MOST_ARRIVALS = 100_000_000
MOST_LIVE_SERVERS = 8
MOST_SHOWN = 4  # instruments that are charted, and named one by one in sentences
DAYS_A_YEAR = Unit(Text("days a year"), "day")
FREE = tuple(f"free_{server + 1}" for server in range(MOST_LIVE_SERVERS))
_FREE_SERVERS = [
    Field(
        name,
        Text("Next free server {rank}", rank=rank),
        DAYS,
        digits=2,
        optional=True,
        missing="",
        working=True,
    )
    for rank, name in enumerate(FREE, 1)
]
DISTRIBUTIONS = {
    "exponential": ("지수", "지수분포"),
    "fixed": ("constant", "deterministic", "고정"),
    "uniform": ("균등", "균등분포"),
    "lognormal": ("log-normal", "대수정규", "대수정규분포", "로그정규"),
    "gamma": ("감마", "감마분포"),
    "weibull": ("와이블", "와이블분포"),
}


class Equipment(Rows):
    equipment: EachRow[str] = field("Equipment", example="Torque tester")
    asset: EachRow[str | None] = field("Asset supported", renamable=True, example="Helicopter")
    price: EachRow[float] = field("Price of one unit", MONEY, above=0, example=2_000_000)
    cycle_days: EachRow[float] = field(
        "Calibration cycle",
        DAYS,
        note="Mean time in use between calibrations.",
        at_least=0.0001,
        at_most=100_000,
        example=180,
        blank=Text("Enter the days between calibrations, such as 365 for once a year."),
    )
    turnaround_days: EachRow[float] = field(
        "Turnaround",
        DAYS,
        note="Mean time for one calibration, with shipping but without queueing.",
        at_least=0.0001,
        at_most=100_000,
        example=21,
        blank=Text("Enter the days that one calibration takes, with shipping."),
    )
    asset_price: EachRow[float] = field(
        "Price of the asset",
        MONEY,
        above=0,
        example=12_000_000_000,
        blank=Text("Enter the price of the system that is down without this instrument."),
    )
    servers: EachRow[int] = field(
        "Servers",
        note="Units that the lab can calibrate at once.",
        default=1,
        at_least=1,
        at_most=1000,
        example=2,
    )
    required: EachRow[int] = field(
        "Units required",
        note="With fewer on hand, the asset is down.",
        default=1,
        at_least=1,
        at_most=1000,
        example=1,
    )
    cycle_distribution: EachRow[str] = field(
        "Cycle distribution", default="exponential", choices=DISTRIBUTIONS, example="fixed"
    )
    cycle_cv: EachRow[float | None] = field(
        "Cycle CV",
        note="Standard deviation / mean. Not for exponential or fixed times.",
        at_least=0,
        at_most=5,
        example=0.3,
    )
    turnaround_distribution: EachRow[str] = field(
        "Turnaround distribution", default="exponential", choices=DISTRIBUTIONS, example="lognormal"
    )
    turnaround_cv: EachRow[float | None] = field(
        "Turnaround CV",
        note="Standard deviation / mean. Not for exponential or fixed times.",
        at_least=0,
        at_most=5,
        example=0.3,
    )
    observed_sojourn_days: EachRow[float | None] = field(
        "Observed sojourn",
        DAYS,
        note="Mean time away. The published method uses it in place of the simulated.",
        above=0,
        example=26,
    )


class Inputs(Record, analysis="calibration"):
    equipment: Value[Equipment] = table(
        "Equipment that needs calibration", key=["equipment"], most_rows=5000, long=True
    )
    residual_ratio: Value[float] = field(
        "Residual value of the asset", FRACTION, default=0.1, at_least=0, at_most=1, example=0.1
    )
    depreciation_years: Value[float] = field(
        "Depreciation period", YEARS, default=16, above=0, example=16
    )
    operating_days: Value[float] = field(
        "Operating days", DAYS_A_YEAR, default=250, above=0, at_most=366, example=250
    )
    years: Value[float] = field(
        "Years of loss",
        YEARS,
        note="The years of loss that are set against the purchase.",
        default=1,
        above=0,
        example=10,
    )
    max_spares: Value[int] = field(
        "Most spares to consider", UNITS, default=9, at_least=0, at_most=1000, example=9
    )
    spares_age: Value[bool] = field(
        "Spares age on the shelf",
        note="Yes if a spare falls due even while it is not in use.",
        default=False,
        example=True,
    )
    arrivals: Value[int] = field("Arrivals in each run", default=1000, at_least=1, example=1000)
    runs: Value[int] = field("Simulation runs", default=10, at_least=1, example=10)
    warmup: Value[int] = field(
        "Warm-up arrivals",
        note="The first arrivals of each run, left out of its means.",
        default=0,
        at_least=0,
        example=100,
    )
    seed: Value[int] = field(
        "Random seed", default=1, at_least=0, at_most=999_999_999_999_999, example=1
    )
    method: Value[str] = method(
        "standard prices the chance that the spares are away too; published does not."
    )


class Choices(Rows):
    equipment: EachRow[str] = field("Equipment")
    units: EachRow[int] = field("To buy", UNITS)
    total_cost: EachRow[float] = field("Total cost", MONEY)
    published_units: EachRow[int] = field("Published method", UNITS)
    standard_units: EachRow[int] = field("Standard method", UNITS)
    margin: EachRow[float | None] = working("Margin over the next best", FRACTION)


class Losses(Rows):
    equipment: EachRow[str] = field("Equipment")
    annual_depreciation: EachRow[float] = field("Annual depreciation", MONEY)
    daily_loss: EachRow[float] = field("Daily loss", MONEY)
    down_days: EachRow[float] = field("Time down", DAYS_A_YEAR)
    annual_loss: EachRow[float] = field("Annual loss", MONEY)


class Options(Rows):
    equipment: EachRow[str] = field("Equipment")
    units: EachRow[int] = field("Units bought")
    purchase_cost: EachRow[float] = field("Purchase cost", MONEY)
    shortage: EachRow[float] = field("Shortage", FRACTION, digits=3)
    loss_cost: EachRow[float] = field("Loss cost", MONEY, digits=0)
    total_cost: EachRow[float] = field("Total cost", MONEY)
    published: EachRow[float] = working("Total, published method", MONEY)
    standard: EachRow[float] = working("Total, standard method", MONEY)
    chosen: EachRow[str] = working("Lowest cost")


class Queue(Rows):
    equipment: EachRow[str] = field("Equipment")
    utilization: EachRow[float] = field("Load on the lab", FRACTION)
    wait_days: EachRow[float | None] = field("Wait in theory", DAYS, digits=2)
    sojourn_days: EachRow[float | None] = field("Sojourn in theory", DAYS, digits=2)
    sim_cycle_days: EachRow[float] = field("Simulated cycle", DAYS, digits=2)
    sim_turnaround_days: EachRow[float] = field("Simulated turnaround", DAYS, digits=2)
    sim_wait_days: EachRow[float] = field("Simulated wait", DAYS, digits=2)
    sim_sojourn_days: EachRow[float] = field("Simulated sojourn", DAYS, digits=2)
    sim_wait_low: EachRow[float | None] = field("Wait: lower 95% limit", DAYS, digits=2)
    sim_wait_high: EachRow[float | None] = field("Wait: upper 95% limit", DAYS, digits=2)


class RunMeans(Rows):
    equipment: EachRow[str] = field("Equipment")
    run: EachRow[int] = field("Run")
    sim_cycle_days: EachRow[float] = field("Simulated cycle", DAYS, digits=2)
    sim_turnaround_days: EachRow[float] = field("Simulated turnaround", DAYS, digits=2)
    sim_wait_days: EachRow[float] = field("Simulated wait", DAYS, digits=2)
    sim_sojourn_days: EachRow[float] = field("Simulated sojourn", DAYS, digits=2)


class Trace(Rows):
    equipment: EachRow[str] = field("Equipment")
    run: EachRow[int] = field("Run")
    number: EachRow[int] = field("Arrival number")
    cycle_random: EachRow[float] = field("Random number, cycle", digits=4)
    cycle: EachRow[float] = field("Cycle", DAYS, digits=2)
    arrival: EachRow[float] = field("Arrival at the lab", DAYS, digits=2)
    service_random: EachRow[float] = field("Random number, service", digits=4)
    service: EachRow[float] = field("Service time", DAYS, digits=2)
    start: EachRow[float] = field("Service starts", DAYS, digits=2)
    finish: EachRow[float] = field("Service ends", DAYS, digits=2)
    wait: EachRow[float] = field("Waiting time", DAYS, digits=2)
    total: EachRow[float] = field("Total time away", DAYS, digits=2)


class Loads(Rows):
    equipment: EachRow[str] = field("Equipment")
    gap: EachRow[float] = field("Mean time between arrivals", DAYS, digits=2)
    turnaround: EachRow[float] = field("Mean turnaround", DAYS, digits=2)
    busy: EachRow[float] = field("Servers' worth of work", digits=3)
    wait_chance: EachRow[float] = field("Chance of a wait (Erlang C)", FRACTION)
    cycle_cv: EachRow[float] = field("Cycle CV", digits=2)
    cycle_shape: EachRow[float | None] = field("Cycle shape", digits=4)
    turnaround_cv: EachRow[float] = field("Turnaround CV", digits=2)
    turnaround_shape: EachRow[float | None] = field("Turnaround shape", digits=4)


class Methods(Rows):
    equipment: EachRow[str] = field("Equipment")
    standard_depreciation: EachRow[float] = field("Depreciation, standard method", MONEY_A_YEAR)
    published_depreciation: EachRow[float] = field("Depreciation, published method", MONEY_A_YEAR)
    sojourn: EachRow[float] = field("Sojourn used", DAYS, digits=2)
    visits: EachRow[float] = field("Visits a year")
    published_days: EachRow[float] = field("Time down, published method", DAYS_A_YEAR)


class Shortages(Rows):
    equipment: EachRow[str] = field("Equipment")
    units: EachRow[int] = field("Units bought")
    published_shortage: EachRow[float] = field("Shortage, published method", FRACTION, digits=3)
    published_loss: EachRow[float] = field("Loss, published method", MONEY_A_YEAR, digits=0)
    standard_shortage: EachRow[float] = field("Shortage, standard method", FRACTION, digits=3)
    standard_loss: EachRow[float] = field("Loss, standard method", MONEY_A_YEAR, digits=0)


class Doubts(Rows):
    uncertain_choice: EachRow[bool] = field("Choice within sampling error")


class Outputs(Record, analysis="calibration"):
    results: Value[Choices] = table("How many to buy", key=["equipment"])
    losses: Value[Losses] = table(
        "The asset's loss with no spare",
        key=["equipment"],
        note="Given an observed sojourn, the published method uses it and not the turnaround.",
    )
    options: Value[Options] = table("Cost of each purchase", key=["equipment", "units"])
    queue: Value[Queue] = table("The queue in theory and in simulation", key=["equipment"])
    run_means: Value[RunMeans] = table("Means of each run", key=["equipment", "run"])
    trace: Value[Trace] = table(
        "The simulation, arrival by arrival",
        key=["equipment", "run", "number"],
        more_columns=_FREE_SERVERS,
    )

    calendar_days: Value[float] = constant("Calendar days", DAYS_A_YEAR, default=365)
    confidence: Value[float] = constant("Confidence of the wait's limits", FRACTION, default=0.95)
    close: Value[float] = constant("A choice is close within", FRACTION, default=0.02)
    published: Value[bool] = working("The published method leads")
    all_units: Value[int] = working("To buy, in all", UNITS)
    all_purchase: Value[float] = working("Purchase, in all", MONEY, since=2)
    all_cost: Value[float] = working("Purchase and loss, in all", MONEY)
    loads: Value[Loads] = table("Work arriving at the lab", working=True)
    methods: Value[Methods] = table("Depreciation and time down, by method", working=True)
    shortages: Value[Shortages] = table(
        "Shortage and loss of each purchase, by method", working=True
    )
    doubts: Value[Doubts] = table("Findings, by instrument", working=True)
