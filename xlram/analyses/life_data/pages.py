"""The life data analysis on paper."""

from xlram import document as doc
from xlram.analyses.life_data import charts, parts
from xlram.analyses.life_data.findings import GROUPS_DIFFER, MODES_DIFFER, verdict
from xlram.analyses.life_data.formulas import Formulas
from xlram.analyses.life_data.spec import Groups, Inputs, Lines, Modes, Outputs, Survival
from xlram.study.fields import MOST_LIVE_ROWS
from xlram.words import Either, Phrase, Text

TITLE = Text("Life distribution from field records")
_FIT = Text(
    "Weibull, lognormal and exponential distributions are fitted by maximum likelihood, with no "
    "location parameter. A failure adds ln f(t) to the log-likelihood, a suspension adds ln R(t), "
    "and a unit first observed at a later age subtracts ln R(entry). For the Weibull, R(t) = "
    "exp(-H(t)) and H(t) = (t / scale)^shape."
)
_AICC = Text(
    "AICc = -2 ln L + 2kn / (n - k - 1), for k parameters and n units observed, failed or not."
)
_BOUNDS = {
    "wald": Text(
        "Bounds are two-sided Wald bounds from the observed information, on ln(shape), ln(scale) "
        "and ln H(t)."
    ),
    "likelihood": Text(
        "Bounds are two-sided. Each lies where the profile log-likelihood has fallen by "
        "χ²(confidence, 1) / 2."
    ),
    "conditional": Text(
        "With fewer than 50 failures, the two-sided bounds are quantiles of the likelihood, taken "
        "as a density over ln(shape) and ln H. It is first divided by the shape if the greatest "
        "age is a failure's, which for complete samples is the exact conditional method of "
        "Lawless (1978)."
    ),
    "known": Text(
        "With a known shape β and r failures, the scale is (Σ (t^β - entry^β) / r)^(1/β). Its "
        "one-sided lower bound has χ²(confidence, 2r + 2) / 2 in place of r (Nelson 1985)."
    ),
}
_RANKS = Text(
    "The probability plot shows Johnson's adjusted ranks as Benard's median ranks, one point for "
    "each age with a failure. Ranks and Kaplan-Meier count a unit as at risk only after its "
    "entry. If every unit entered late, both start from the fitted survival to the earliest "
    "entry. Neither affects the fit."
)
_INSPECTIONS = Text(
    "A failure found at an inspection adds ln(R(last seen working) - R(t)). The charts show "
    "Turnbull's (1976) estimate at the end of each span over which it falls; the records do not "
    "say where in that span it falls. An exact failure is plotted at the middle of its step."
)
_PARTS = Text(
    "A failure mode is fitted with the other failures as suspensions, which assumes that the "
    "modes are independent. Likelihood-ratio tests, at 1 - confidence, set the modes' fits "
    "against one common shape, and the groups' against one common fit."
)
_SOURCES = {
    "conditional": Text(
        "Lawless, J. F. (1978). Confidence interval estimation for the Weibull and extreme value "
        "distributions. Technometrics 20(4)."
    ),
    "known": Text(
        "Nelson, W. (1985). Weibull analysis of reliability data with few or no failures. Journal "
        "of Quality Technology 17(3)."
    ),
}
_TURNBULL = Text(
    "Turnbull, B. W. (1976). The empirical distribution function with arbitrarily grouped, "
    "censored and truncated data. Journal of the Royal Statistical Society B 38(3)."
)


def _survival_by_age(study: Inputs, results: Outputs) -> doc.Matrix:
    columns = (
        [Survival.reliability] * (results.scale is not None)
        + [Survival.low]
        + [Survival.high] * (not study.known_shape)
    )
    age = Text("{label} ({unit})", label=Survival.hours.label, unit=Survival.hours.field.unit.label)
    rows = [
        [column[row] for column in (Survival.hours, *columns)]
        for row in range(len(results.survival))
    ]
    return doc.Matrix(Outputs.survival.label, [age, *(column.label for column in columns)], rows)


def _parts(study: Inputs, results: Outputs, sheet: Formulas) -> doc.Page:
    """The modes and the groups. An empty table stays off paper."""
    modes = [
        doc.Column(each, rests_on=[Inputs.records])
        for each in (Modes.failures, Modes.shape, Modes.scale)
    ]
    groups = [
        doc.Column(each, rests_on=sheet.grouped)
        for each in (Groups.failures, Groups.shape, Groups.scale)
    ]
    tables = [
        doc.Grid(Outputs.modes, [doc.Column(Modes.mode), *modes]),
        doc.Grid(Outputs.groups, [doc.Column(Groups.group), *groups]),
    ]
    titles = [
        Either(
            MODES_DIFFER,
            Text("The failure modes age differently"),
            Text("The records do not show that the modes age differently"),
        ),
        Either(
            GROUPS_DIFFER,
            Text("The groups have different lives"),
            Text("The records do not show that the groups differ"),
        ),
    ]
    fitted = [list(parts.modes(study)), list(parts.groups(study, sheet.lives))]
    printed: list[doc.Block] = []
    empty: list[doc.Block] = []
    for table, title, each in zip(tables, titles, fitted, strict=True):
        chart = charts.plot_of_parts(title, each)
        (printed if each else empty).extend([*([chart] if chart else []), table])
    return doc.Page(
        Text("Life modes and groups"),
        Text("Failure modes and groups"),
        [*printed, doc.EndOfPrint(), *empty] if printed else empty,
        printed=bool(printed),
    )


def report(study: Inputs, results: Outputs) -> doc.Report:
    sheet = Formulas(study, results)
    survival = charts.survival_chart(study, results, sheet)
    plot = charts.probability_plot(study, results, sheet)
    nudge = Text("Type another shape or scale above, and the Weibull's log-likelihood falls.")
    too_long = Text(
        "With {rows:.0f} records, more than {most:.0f}, the log-likelihoods and ranks are marked "
        "values, not formulas for each record. The fit uses every record.",
        rows=len(study.records),
        most=MOST_LIVE_ROWS,
    )
    fit: list[doc.Block] = [doc.Paragraph(verdict(study, results), "lead"), sheet.result()]
    by_age: list[doc.Block] = [survival, _survival_by_age(study, results)]
    workings: list[doc.Block] = [doc.Paragraph(nudge, "note")] * (sheet.traced and not sheet.known)
    if plot:
        fit += [plot, sheet.fits()]
    else:  # nothing has failed, so one page holds it all
        fit, by_age, workings = [*fit, *by_age], [], [sheet.fits()]
    fit += [doc.Paragraph(too_long, "note")] * (len(study.records) > MOST_LIVE_ROWS)
    curves: list[doc.Block] = [
        sheet.survival(Outputs.survival, Survival),
        sheet.survival(Outputs.lines, Lines),
    ]
    pages = [
        doc.Page(
            Text("Life fit"),
            TITLE,
            [*fit, doc.EndOfPrint(), *workings, sheet.workings()],
            one_page=True,
        ),
        doc.Page(
            Text("Life survival"),
            TITLE,
            [*by_age, doc.EndOfPrint(), *curves] if by_age else curves,
            one_page=True,
            printed=bool(by_age),
        ),
        _parts(study, results, sheet),
    ]
    if results.ranks:
        pages.append(doc.Page(Text("Life ranks"), TITLE, [sheet.ranks()], printed=False))
    if sheet.traced:
        pages.append(doc.Page(Text("Life likelihood"), TITLE, [sheet.terms()], printed=False))
    method: list[Phrase] = [
        _FIT,
        _BOUNDS[sheet.method],
        _AICC,
        _INSPECTIONS if sheet.inspected else _RANKS,
    ]
    sources = [_SOURCES[sheet.method]] if sheet.method in _SOURCES else []
    return doc.Report(
        pages=pages,
        checks=list(sheet.checks()),
        chart=plot or survival,
        method=method + [_PARTS] * bool(results.modes or results.groups),
        sources=sources + [_TURNBULL] * sheet.inspected,
    )
