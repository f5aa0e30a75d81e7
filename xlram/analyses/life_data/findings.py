"""What the life data analysis refuses, concludes and remarks on."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.life_data.records import Records
from xlram.analyses.life_data.spec import RECORDS
from xlram.analyses.life_data.weibull import LEAST_SHAPE, MOST_SHAPE, Profile
from xlram.study.findings import Finding
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text


def _impossible_rows(records: Records) -> Iterator[Problem]:
    early = records.hours < records.entry
    unwatched = (records.hours == records.entry) & (records.failures > 0)
    for row in np.flatnonzero(early | unwatched).tolist():
        if records.hours[row] == 0 and not early[row]:
            yield Problem(
                RECORDS.name,
                Text("A life distribution cannot hold a failure at 0 hours."),
                Text("Enter the time that it ran, or remove a unit that was dead on arrival."),
                row=row,
                column="hours",
            )
        else:
            yield Problem(
                RECORDS.name,
                Text(
                    "Observation must begin before this row's age of {hours} hours.",
                    hours=float(records.hours[row]),
                ),
                Text("Count both ages from when the unit was new."),
                row=row,
                column="entry_hours",
            )


def _can_be_fitted(values: Results) -> Iterator[Problem]:
    records = Records.of(values[RECORDS.name])
    if problems := list(_impossible_rows(records)):
        yield from problems
    elif not records.failures.any():
        yield Problem(
            RECORDS.name,
            Text("There are no failures, so no distribution can be fitted."),
            Text("Add the failures, or clear the records and assume a shape and a scale."),
        )
    elif (profile := Profile(records.observed())).rises_at(MOST_SHAPE):
        yield Problem(
            RECORDS.name,
            Text(
                "The likelihood has no maximum: every failure is at, or all but at, the greatest "
                "age in the records, so the shape grows without limit."
            ),
            Text("Add failures at other ages, or clear the records and assume a shape."),
        )
    elif not profile.rises_at(LEAST_SHAPE):
        yield Problem(
            RECORDS.name,
            Text(
                "The likelihood has no maximum: the failures come so soon after observation "
                "began that the shape falls to 0."
            ),
            Text("Check entry_hours, or add units that were observed from new."),
        )


RULES = (_can_be_fitted,)


def verdict(values: Results) -> Phrase:
    fit = Text(
        "The Weibull fit has shape {shape:.2f} ({confidence:.0%} bounds {low:.2f} to {high:.2f}) "
        "and scale {scale:.0f} hours.",
        shape=Ref("life_data_shape"),
        confidence=Ref("life_data_confidence"),
        low=Ref("life_data_shape_low"),
        high=Ref("life_data_shape_high"),
        scale=Ref("life_data_scale"),
    )
    certain = Either(
        Ref("life_data_improves"),
        Text("The failure rate falls with age."),
        Text("The records show wear-out."),
    )
    unproven = Text("The records do not establish wear-out.")
    return Join([fit, Either(Ref("life_data_may_be_random"), unproven, certain)])


def findings(values: Results) -> Iterator[Finding]:
    yield Finding(
        "few_failures",
        Text(
            "The fit rests on few failures ({count:.0f}). With fewer than {enough:.0f}, the shape "
            "tends to come out too high and its bounds too narrow.",
            count=Ref("life_data_failures"),
            enough=Ref("life_data_enough_failures"),
        ),
        when=Ref("life_data_few_failures"),
    )
    yield Finding(
        "no_wear_out",
        Text(
            "The shape's bounds include 1: the records give no evidence of wear-out, and so none "
            "for an overhaul at a fixed age."
        ),
        when=Ref("life_data_may_be_random"),
    )
    yield Finding(
        "no_wear_out",
        Text(
            "The shape's bounds lie below 1: units fail less often as they age, so an overhaul "
            "at a fixed age would add failures."
        ),
        when=Ref("life_data_improves"),
    )
    yield from _better_fits(values)
    yield Finding(
        "extrapolated",
        Text(
            "The mean life lies past the greatest age observed, {hours:.0f} hours, so it rests on "
            "the Weibull form holding there.",
            hours=Ref("life_data_oldest"),
        ),
        "info",
        when=Ref("life_data_extrapolated"),
    )


def _better_fits(values: Results) -> Iterator[Finding]:
    weight = Either(
        Ref("life_data_gap_is_clear"),
        Text("The figures given are still the Weibull's: check the probability plot."),
        Text("That is too little to tell them apart."),
    )
    rivals = {
        "life_data_lognormal_wins": Text("Lognormal"),
        "life_data_exponential_wins": Text("Exponential"),
    }
    for wins, name in rivals.items():
        better = Text(
            "{name} fits better than Weibull, by {gap:.1f} in AICc.",
            name=name,
            gap=Ref("life_data_gap"),
        )
        clear = values["life_data_gap_is_clear"]
        yield Finding(
            "better_fit", Join([better, weight]), "warning" if clear else "info", Ref(wins)
        )
    if values["life_data_log_mean"] is None:
        yield Finding(
            "no_lognormal_fit",
            Text("No maximum of the lognormal likelihood was found, so it is not compared."),
            "info",
        )
