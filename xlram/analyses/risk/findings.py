"""What the risk analysis refuses, concludes and remarks on."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlram.analyses.risk.model import ACCOUNT, Account, differs
from xlram.analyses.risk.plan import Plan
from xlram.analyses.risk.spec import CHOICES, CURVES, PERCENTILES
from xlram.document.blocks import OUT_OF_DATE
from xlram.study.fields import Field
from xlram.study.findings import Finding
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text, Wording

ENOUGH_TRIALS = 1000
MOST_NAMED = 3
STALE = Ref("risk_stale")
STALE_WORDS = Text("The trials are {status}.", status=OUT_OF_DATE)

RULES = (lambda values: Plan(values).problems,)


def wording_of(values: Results) -> Wording:
    return Wording(values["study_language"], values.study.currency)


def _quoted(values: Results, field: Field, number: float) -> Phrase:
    """A figure with its unit, for a sentence."""
    return Join([wording_of(values).say(number, field.unit_spec), field.unit.label or ""])


def verdict(values: Results) -> Phrase:
    return Either(STALE, STALE_WORDS, _of_choices(values) or _of_spread(values))


def _of_choices(values: Results) -> Phrase:
    """The most frequent recommendation, and then the study's own or the runner-up."""
    account: Account = values[ACCOUNT]
    intervals, shares = (values[CHOICES.name][field.name] for field in CHOICES.columns)
    if not account.choice or np.isnan(intervals).all():
        return ""
    # The row with no interval holds the refused trials, and those that advise no overhaul.
    trials = values["risk_trials"]
    counts = np.rint(shares * trials) - np.isnan(intervals) * values["risk_refused"]
    rows = [int(row) for row in np.argsort(-counts, kind="stable") if counts[row] > 0]

    def cells(row: int) -> dict[str, Ref]:
        years, share = (Ref(CHOICES.name, row, field.name) for field in CHOICES.columns)
        return {"years": years, "share": share}

    def advises_none(row: int) -> Phrase:
        if not np.isnan(intervals[row]):
            return ""
        return Text(
            "In {share:.1%} of {trials:.0f} trials, the advice is not to overhaul.",
            share=counts[row] / trials,
            trials=trials,
        )

    first = advises_none(rows[0]) or Text(
        "The {years}-year interval is recommended in {share:.1%} of {trials:.0f} trials.",
        trials=trials,
        **cells(rows[0]),
    )
    study = values.at(account.choice) or np.nan
    own = [row for row in rows[1:] if not differs(intervals[row], study)]
    if own:
        then = Text("The study's own {years}-year interval has {share:.1%}.", **cells(own[0]))
    elif rows[1:]:
        then = Text("Next is the {years}-year interval, with {share:.1%}.", **cells(rows[1]))
    else:
        return first
    return Join([first, advises_none((own or rows[1:])[0]) or then])


def _of_spread(values: Results) -> Phrase:
    account: Account = values[ACCOUNT]
    table, moved = values[PERCENTILES.name], set(values[CURVES.name]["output"])
    row = next((row for row, each in enumerate(account.outputs) if each.address in moved), None)
    if row is None:
        return Text("No watched output takes more than one value in the trials.")
    output = account.outputs[row]
    low, high = (_quoted(values, values.field(output.ref), table[p][row]) for p in ("p10", "p90"))
    return Text(
        "In the middle 80% of {trials:.0f} trials, '{label}' runs from {low} to {high}.",
        label=output.label,
        trials=values["risk_trials"] - table["without"][row],
        low=low,
        high=high,
    )


def _few(phrases: Sequence[Phrase]) -> Phrase:
    named = Join(phrases[:MOST_NAMED], "; ")
    more = len(phrases) - MOST_NAMED
    return Text("{named}; and {count:.0f} more", named=named, count=more) if more > 0 else named


def findings(values: Results) -> Iterator[Finding]:
    account: Account = values[ACCOUNT]
    trials, refused = values["risk_trials"], values["risk_refused"]
    problem = account.first_refusal
    reason = Join([problem.name, problem.cause], ": ") if problem else ""
    if refused:
        yield Finding(
            "trials_refused",
            Text(
                "{count:.0f} of {trials:.0f} trials drew inputs that an analysis refuses, and are "
                "not in the percentiles. The first was {reason}",
                count=refused,
                trials=trials,
                reason=reason,
            ),
        )
    if account.refused_ends:
        ends = Text(
            "An analysis refuses one end of these ranges, so that swing has no value: {names}.",
            names=_few([each.address for each in account.refused_ends]),
        )
        yield Finding("swing_refused", Join([ends, "" if refused else reason]))
    if without := list(_without_a_value(values)):
        yield Finding(
            "trials_without_optimum",
            Text(
                "Of {trials:.0f} trials, some have no optimum or no value, and are not in that "
                "output's percentiles: {counts}.",
                trials=trials,
                counts=_few(without),
            ),
        )
    if account.idle:
        idle = Text(
            "Taken alone, these ranges move no watched output: {names}.",
            names=_few([each.address for each in account.idle]),
        )
        yield Finding("no_effect", idle, "info")
    if trials < ENOUGH_TRIALS:
        few = Text(
            "With fewer than {enough:.0f} trials, another seed may give quite different shares.",
            enough=ENOUGH_TRIALS,
        )
        yield Finding("few_trials", few)


def _without_a_value(values: Results) -> Iterator[Phrase]:
    account: Account = values[ACCOUNT]
    counts = dict(
        zip(
            (each.ref for each in account.outputs), values[PERCENTILES.name]["without"], strict=True
        )
    )
    labels = {each.ref: each.label for each in account.outputs}
    if account.choice and account.choice not in counts:
        table = values[CHOICES.name]
        share = table["probability"][np.isnan(table["interval_years"])].sum()
        counts[account.choice] = round(share * values["risk_trials"])
        labels[account.choice] = values.label(account.choice)
    for ref, without in counts.items():
        if count := without - values["risk_refused"]:
            yield Text("{label} ({count:.0f})", label=labels[ref], count=count)
