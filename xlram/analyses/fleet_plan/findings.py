"""What the fleet plan refuses, concludes and remarks on."""

from collections.abc import Iterator

from xlram.analyses.fleet_plan.spec import Deliveries, Inputs, Outputs, Years
from xlram.analyses.phrases import named_rows
from xlram.study.findings import Finding
from xlram.study.rules import Rule
from xlram.words import Either, Join, Text

_OUTSIDE = (Deliveries.year < Inputs.first_year) | (
    Deliveries.year >= Inputs.first_year + Inputs.years
)
RULES = [
    Rule(
        Deliveries.year,
        Deliveries.age_years.blank & _OUTSIDE,
        Text("A delivery in {year} lies outside the plan.", year=Deliveries.year),
        Text(
            "Lengthen the plan or remove the row. For systems already in service, clear the year "
            "and give their age."
        ),
    ),
    Rule(
        Deliveries.year,
        Deliveries.age_years.blank & Deliveries.year.blank,
        Text("This row has neither a year nor an age."),
        Text("Enter the year of a delivery, or the age of systems already in service."),
    ),
    Rule(
        Deliveries.year,
        Deliveries.age_years.given
        & Deliveries.year.given
        & ~Deliveries.year.equals(Inputs.first_year),
        Text(
            "Systems with an age are in service from the start, so they cannot arrive in {year}.",
            year=Deliveries.year,
        ),
        Text("Clear the year, or clear the age if they are new."),
    ),
    Rule(
        Inputs.deliveries,
        Deliveries.systems.total.equals(0),
        Text("The fleet has no systems."),
        Text("Enter how many are delivered in each year."),
    ),
]

_MISSED = Years.ready_probability < Inputs.confidence
_LOWEST = {
    "year": Outputs.lowest_year,
    "chance": Outputs.lowest_probability,
    "ready": Inputs.required_ready,
}
VERDICT = Join(
    [
        Either(
            Inputs.required_ready,
            Join(
                [
                    Either(
                        _MISSED,
                        Text(
                            "The plan does not keep {ready:.0f} systems ready: in {year} the "
                            "chance falls to {chance:.1%}.",
                            **_LOWEST,
                        ),
                        Text(
                            "The plan keeps {ready:.0f} systems ready. The chance is lowest in "
                            "{year}, at {chance:.1%}.",
                            **_LOWEST,
                        ),
                    ),
                    Either(
                        _MISSED & (Years.peak_waiting > 0),
                        Text(
                            "With {needed:.0f} depot bays in place of {bays:.0f}, no system would "
                            "wait, and the lowest chance would be {chance:.1%}.",
                            bays=Inputs.bays,
                            chance=Outputs.unlimited_probability,
                            needed=Outputs.bays_needed,
                        ),
                    ),
                    Either(
                        Outputs.build_up_end > Inputs.first_year,
                        Text(
                            "The build-up ends in {year}, and is not counted.",
                            year=Outputs.build_up_end,
                        ),
                        Either(
                            Outputs.build_up_months > 0,
                            Text("The build-up ends within the first year."),
                        ),
                    ),
                ]
            ),
            Text(
                "The fleet's materiel availability is {mean:.1%}. It is lowest in {year}, at "
                "{lowest:.1%}.",
                mean=Outputs.availability,
                year=Outputs.lowest_year,
                lowest=Outputs.worst_availability,
            ),
        ),
        Either(
            Outputs.npv > 0,
            Text(
                "At the plan's own unit costs, its budget has a present value of {npv:money}.",
                npv=Outputs.npv,
            ),
        ),
    ]
)


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    waits = Years.peak_waiting > 0
    backlog = Text(
        "Systems wait for the depot in {years}. It would need {needed:.0f} bays for none to wait, "
        "and {steady:.0f} if overhauls were spread evenly.",
        years=named_rows(results, waits, Years.year),
        needed=Outputs.bays_needed,
        steady=Outputs.bays_steady,
    )
    overdue = Text("Those that wait are counted as usable, though they are past their overhaul.")
    yield Finding(
        "depot_backlog",
        Join([backlog, Either(Inputs.overdue.is_("operates"), overdue)]),
        when=waits,
    )
    missed = Text(
        "The chance that {ready:.0f} systems are ready is under {confidence:.0%} in {years}.",
        ready=Inputs.required_ready,
        confidence=Inputs.confidence,
        years=named_rows(results, _MISSED, Years.year),
    )
    yield Finding("readiness_missed", missed, when=_MISSED)
    yield Finding(
        "no_overhauls",
        Text("The fleet plan has no overhaul interval, so no system ever goes to the depot."),
        "info",
        when=~Inputs.interval_years,
    )
    yield Finding(
        "no_overhaul_cost",
        Text("The fleet plan's budget leaves out the overhauls, since their cost is 0."),
        when=(Outputs.overhauls > 0) & Inputs.overhaul_cost.equals(0) & (Inputs.annual_cost > 0),
    )
