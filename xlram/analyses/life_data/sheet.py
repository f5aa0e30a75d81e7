"""The life data analysis as tables, formulas and checks."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.life_data import long_records
from xlram.analyses.life_data.charts import probability_plot, survival_chart
from xlram.analyses.life_data.findings import verdict
from xlram.analyses.life_data.spec import (
    B_SHARE,
    CONSTANTS,
    FITS,
    LINES,
    RANKS,
    RECORDS,
    SURVIVAL,
    TERMS,
)
from xlram.document.blocks import (
    Calc,
    Check,
    Column,
    EndOfPrint,
    Figure,
    Figures,
    Grid,
    Page,
    Paragraph,
    Report,
)
from xlram.study.fields import Table
from xlram.study.results import Results
from xlram.words import Ref, Text

_FITTED = (RECORDS.name,)
METHOD = (
    Text(
        "Weibull, lognormal and exponential distributions are fitted by maximum likelihood, with "
        "no location parameter. A failure adds ln f(t) to the log-likelihood, a suspension adds "
        "ln R(t), and a unit first observed at a later age subtracts ln R(entry). For the "
        "Weibull, R(t) = exp(-H(t)) and H(t) = (t / scale)^shape."
    ),
    Text(
        "Bounds are two-sided Wald bounds from the observed information, on ln(shape), ln(scale) "
        "and ln H(t). AICc = -2 ln L + 2kn / (n - k - 1), for k parameters and n units observed, "
        "failed or not."
    ),
    Text(
        "The probability plot shows Johnson's adjusted ranks as Benard's median ranks, one point "
        "for each age with a failure. Ranks and Kaplan-Meier count a unit as at risk only after "
        "its entry. If every unit entered late, both start from the fitted survival to the "
        "earliest entry. Neither affects the fit."
    ),
)


def _fitted(name: str, formula: str | None = None) -> Figure:
    return Figure(f"life_data_{name}", formula, rests_on=_FITTED)


def _results() -> Figures:
    def with_bounds(name: str) -> Iterator[Figure]:
        factor = f"EXP(life_data_z*life_data_{name}_error)"
        yield _fitted(name)
        yield _fitted(f"{name}_low", f"=life_data_{name}/{factor}")
        yield _fitted(f"{name}_high", f"=life_data_{name}*{factor}")

    scores = "{life_data_fits.aicc}"
    best = f"INDEX({{life_data_fits.distribution}},MATCH(MIN({scores}),{scores},0))"
    return Figures(
        Text("Result"),
        [
            *with_bounds("shape"),
            *with_bounds("scale"),
            _fitted("mean_life", "=life_data_scale*EXP(GAMMALN(1+1/life_data_shape))"),
            _fitted("b10_hours", "=life_data_scale*(-LN(1-life_data_b_share))^(1/life_data_shape)"),
            _fitted("best", f"=IF(ISNUMBER({{life_data_fits[0].aicc}}),{best},{{none}})"),
        ],
    )


def _basis(long: bool) -> Figures:
    watched = "{life_data_terms.units}*({life_data_terms.hours}-{life_data_terms.entry})"
    from_terms = {
        "units": "=SUM({life_data_terms.units})",
        "failures": "=SUM({life_data_terms.failures})",
        "exponential_mean": f"=SUMPRODUCT({watched})/life_data_failures",
    }
    totals = long_records.TOTALS if long else from_terms
    return Figures(
        Text("Basis of the fits"),
        [
            *(Figure(f"life_data_{name}", formula) for name, formula in totals.items()),
            *map(_fitted, ("shape_error", "scale_error", "correlation", "log_mean", "log_sigma")),
        ],
    )


def _workings() -> Figures:
    weibull = "{life_data_fits[0].aicc}"
    formulas = {
        "z": "=-NORM.S.INV((1-life_data_confidence)/2)",
        "few_failures": "=life_data_failures<life_data_enough_failures",
        "may_be_random": "=AND(life_data_shape_low<=1,life_data_shape_high>=1)",
        "improves": "=life_data_shape_high<1",
        "extrapolated": "=life_data_mean_life>life_data_oldest",
        "lognormal_wins": '=life_data_best="lognormal"',
        "exponential_wins": '=life_data_best="exponential"',
        "gap": f"=IF(ISNUMBER({weibull}),{weibull}-MIN({{life_data_fits.aicc}}),{{none}})",
        "gap_is_clear": "=N(life_data_gap)>life_data_clear_gap",
    }
    return Figures(
        Text("Workings"),
        [
            _fitted("oldest"),
            _fitted("start"),
            *(Figure(f"life_data_{name}", formula) for name, formula in formulas.items()),
            *(Figure(constant.name) for constant in CONSTANTS),
        ],
    )


def _fits(long: bool) -> Grid:
    spare = "(life_data_units-{parameters}-1)"
    aicc = f"-2*{{log_likelihood}}+2*{{parameters}}*life_data_units/{spare}"
    likelihoods = [
        "=SUM({life_data_terms.weibull})",
        "=IF(ISNUMBER(life_data_log_mean),SUM({life_data_terms.lognormal}),{none})",
        "=-life_data_failures*(LN(life_data_exponential_mean)+1)",
    ]
    invitation = Text("Type another shape or scale above, and the Weibull's log-likelihood falls.")
    return Grid(
        FITS.name,
        [
            Column("distribution"),
            Column("parameters"),
            Column("log_likelihood", None if long else likelihoods, rests_on=_FITTED),
            Column("aicc", f"=IF(AND(ISNUMBER({{log_likelihood}}),{spare}>0),{aicc},{{none}})"),
        ],
        note=None if long else invitation,
        highlight="={distribution}=life_data_best",
    )


def _log_tail(z: str) -> str:
    """ln R for a standard normal z. Far out, NORM.S.DIST would give 0."""
    series = f"LN((1-1/{z}^2+3/{z}^4)/{z}/SQRT(2*PI()))-({z}^2)/2"
    return f"IF({z}<life_data_far_tail,LN(NORM.S.DIST(-{z},TRUE)),{series})"


def _terms(values: Results) -> Grid:
    def y(count: str, age: str) -> str:
        return f"=IF({count}=0,0,life_data_shape*LN({age}/life_data_scale))"

    def z(count: str, age: str) -> str:
        return f"=IF({count}=0,0,(LN({age})-life_data_log_mean)/life_data_log_sigma)"

    failed = "-{failures}*({z}^2/2+LN(life_data_log_sigma*{hours}*SQRT(2*PI())))"
    tails = f"({{units}}-{{failures}})*{_log_tail('{z}')}-{{late}}*{_log_tail('{z_entry}')}"
    lognormal = [
        Column("z", z("{units}", "{hours}")),
        Column("z_entry", z("{late}", "{entry}")),
        Column("lognormal", f"=IF({{units}}=0,0,{failed}+{tails})"),
    ]
    weibull = [
        Column("hours", "={life_data_records@hours}"),
        Column("entry", "={life_data_records@entry_hours}"),
        Column("failures", '=IF({life_data_records@state}="failure",{life_data_records@count},0)'),
        Column("units", "=IF({hours}>{entry},{life_data_records@count},0)"),
        Column("late", "=IF({entry}>0,{units},0)"),
        Column("y", y("{units}", "{hours}")),
        Column("y_entry", y("{late}", "{entry}")),
        Column("expected", "={units}*EXP({y})-{late}*EXP({y_entry})"),
        Column(
            "weibull",
            "=IF({units}=0,0,{failures}*(LN(life_data_shape/{hours})+{y})-{expected})",
            rests_on=_FITTED,
        ),
    ]
    if not values.has("life_data_log_mean"):
        lognormal = [Column(column.name) for column in lognormal]
    return Grid(TERMS.name, [*weibull, *lognormal])


def _ranks() -> Grid:
    median = "(MIN({rank},life_data_units)-life_data_benard)/(life_data_units+1-2*life_data_benard)"
    kept = "(1-{failures}/{at_risk})"
    return Grid(
        RANKS.name,
        [
            *(Column(name, rests_on=_FITTED) for name in ("hours", "failures", "at_risk")),
            Column(
                "rank",
                "={previous.rank}+{failures}*(life_data_units+1-{previous.rank})/({at_risk}+1)",
                first="={failures}*(life_data_units+1)/({at_risk}+1)",
            ),
            Column("failed", f"=1-life_data_start*(1-{median})"),
            Column("y", f"=LN(-LN(life_data_start)-LN(1-{median}))"),
            Column(
                "kaplan_meier",
                f"={{previous.kaplan_meier}}*{kept}",
                first=f"=life_data_start*{kept}",
            ),
        ],
    )


def _survival(table: Table) -> Grid:
    def surviving(y: str) -> str:
        return f"=IF(ISNUMBER({y}),IFERROR(EXP(-EXP({y})),0),{y})"  # 0 where EXP overflows

    by_scale = "life_data_shape*life_data_scale_error"
    shared = f"{{y}}*life_data_shape_error-life_data_correlation*{by_scale}"
    margin = f"life_data_z*SQRT(({shared})^2+(1-life_data_correlation^2)*({by_scale})^2)"
    return Grid(
        table.name,
        [
            Column("hours"),
            Column("reliability", surviving("{y}"), rests_on=_FITTED),
            Column("low", surviving("{y_high}")),
            Column("high", surviving("{y_low}")),
            Column("y", "=life_data_shape*LN({hours}/life_data_scale)"),
            Column("y_low", f"={{y}}-{margin}"),
            Column("y_high", "=2*{y}-{y_low}"),
        ],
    )


def _checks(values: Results, long: bool) -> Iterator[Check]:
    terms, failures = values[TERMS.name], Ref("life_data_failures")
    like = TERMS.by_name["expected"]
    expected = Calc("=SUM({life_data_terms.expected})", float(terms["expected"].sum()), like)
    yield Check(
        Text("the scale is at the maximum, where the fit expects as many failures as there were"),
        long_records.expected_failures(values) if long else expected,
        failures,
    )
    at_exit = (terms["units"] * np.exp(terms["y"]) - terms["failures"]) * terms["y"]
    at_entry = terms["late"] * np.exp(terms["y_entry"]) * terms["y_entry"]
    slope = "=SUMPRODUCT(({t.units}*EXP({t.y})-{t.failures})*{t.y}"
    slope += "-{t.late}*EXP({t.y_entry})*{t.y_entry})"
    if not long:
        yield Check(
            Text("the shape is at the maximum, where its score equation also gives that number"),
            Calc(
                slope.replace("{t.", "{life_data_terms."), float((at_exit - at_entry).sum()), like
            ),
            failures,
        )
    yield Check(
        Text("the exponential, a Weibull of shape 1, is no more likely than the fit"),
        Ref(FITS.name, 2, "log_likelihood"),
        Ref(FITS.name, 0, "log_likelihood"),
        "at_most",
    )
    failed = "=WEIBULL.DIST(life_data_b10_hours/life_data_scale,life_data_shape,1,TRUE)"
    ratio = values["life_data_b10_hours"] / values["life_data_scale"]
    yield Check(
        Text("the sheet's own Weibull function gives 10% at the B10 life"),
        Calc(failed, float(-np.expm1(-(ratio ** values["life_data_shape"]))), B_SHARE),
        Ref(B_SHARE.name),
    )


def report(values: Results) -> Report:
    plot, title = probability_plot(values), Text("Life distribution from field records")
    lead = Paragraph(verdict(values), "lead")
    long = long_records.are_long(values)
    notice = [long_records.notice(values)] if long else []
    ranks = long_records.drawn_ranks(values) if long else _ranks()
    likelihood = [] if long else [Page(Text("Life likelihood"), title, [_terms(values)])]
    return Report(
        pages=[
            Page(
                Text("Life fit"),
                title,
                [lead, _results(), _fits(long), *notice, plot, EndOfPrint(), _workings()],
                one_page=True,
            ),
            Page(
                Text("Life survival"),
                title,
                [
                    survival_chart(values),
                    _survival(SURVIVAL),
                    _basis(long),
                    EndOfPrint(),
                    _survival(LINES),
                ],
                one_page=True,
            ),
            Page(Text("Life ranks"), title, [*notice, ranks]),
            *likelihood,
        ],
        checks=list(_checks(values, long)),
        chart=plot,
        method=METHOD,
    )
