"""The fit's figures and tables as formulas. What only a search can find is a marked value."""

from collections.abc import Iterator

import numpy as np

from xlram import document as doc
from xlram.analyses.labels import UNKNOWN
from xlram.analyses.life_data.bounds import method_of
from xlram.analyses.life_data.lives import headline_lives
from xlram.analyses.life_data.spec import Fits, Inputs, Outputs, Ranks, Records, Survival, Terms
from xlram.document import Column, Figure
from xlram.words import Ref, Text

RECORDS = [Inputs.records, Inputs.mode]
_HOURS, _ENTRY, _COUNT = map(doc.cell, (Records.hours, Records.entry_hours, Records.count))
_UNITS = f"({_HOURS}>{_ENTRY})*{_COUNT}"


def _if_fitted(formula: str) -> str:
    return f"=IF(ISNUMBER(life_data_scale),{formula},{{none}})"


def _log_tail(z: str) -> str:
    """ln R for a standard normal z. Far out, NORM.S.DIST would give 0."""
    series = f"LN((1-1/{z}^2+3/{z}^4)/{z}/SQRT(2*PI()))-({z}^2)/2"
    return f"IF({z}<life_data_far_tail,LN(NORM.S.DIST(-{z},TRUE)),{series})"


def _log_chance(hazard: str) -> str:
    """ln(1 - exp(-hazard)), which would lose its digits near 0."""
    return f"IF({hazard}<life_data_slight,LN({hazard})-{hazard}/2,LN(1-EXP(-{hazard})))"


def _exposure(per: str) -> str:
    """Σ units x (t^shape - entry^shape), in ages divided by `per`, so that no power overflows."""
    powers = (f"(({_UNITS}>0)*{age}/{per})^life_data_shape" for age in (_HOURS, _ENTRY))
    return f"SUMPRODUCT({_COUNT}*({'-'.join(powers)}))"


class Formulas:
    def __init__(self, study: Inputs, results: Outputs) -> None:
        self.study, self.results = study, results
        self.known = study.known_shape is not None
        self.method = "known" if self.known else method_of(study.bounds, results.failures)
        self.lives = headline_lives(study)
        self.inspected = bool(self.lives.inspected.any())
        self.traced = bool(results.terms)  # each record has a row of formulas
        self.fitted = [] if self.known else [*RECORDS, Inputs.known_shape]
        self.bounded = [*self.fitted, Inputs.bounds, *[Inputs.confidence] * (self.method != "wald")]

    def _failed(self, of: str) -> str:
        """1 for a failure that the fit counts. `of` is "." for whole columns, or "@" for a row."""
        state, mode = (f"{{life_data_records{of}{column}}}" for column in ("state", "mode"))
        same = f'(({mode}=life_data_mode)+(LEN({mode})=0)*(life_data_mode="{UNKNOWN}"))'
        return f'({state}="failure")' + (f"*{same}" if self.study.mode else "")

    def _parameters(self) -> Iterator[Figure]:
        if self.known:
            exposure = _exposure("life_data_oldest")
            most = "CHISQ.INV(life_data_confidence,2*life_data_failures+2)/2"
            scale, low = (
                f"life_data_oldest*({exposure}/({n}))^(1/life_data_shape)"
                for n in ("life_data_failures", most)
            )
            yield Figure(Outputs.shape, "=life_data_known_shape")
            yield Figure(Outputs.scale, f"=IF(life_data_failures>0,{scale},{{none}})")
            yield Figure(Outputs.scale_low, f"={low}")
            return
        for estimate, error, *ends in (
            (Outputs.shape, Outputs.shape_error, Outputs.shape_low, Outputs.shape_high),
            (Outputs.scale, Outputs.scale_error, Outputs.scale_low, Outputs.scale_high),
        ):
            yield Figure(estimate, rests_on=self.fitted)
            for end, sign in zip(ends, "/*", strict=True):
                wald = f"={estimate.name}{sign}EXP(life_data_z*{error.name})"
                yield Figure(end, wald if self.method == "wald" else None, rests_on=self.bounded)

    def result(self) -> doc.Figures:
        figures = [
            Figure(Outputs.units, f"=SUMPRODUCT({_UNITS})"),
            Figure(Outputs.failures, f"=SUMPRODUCT({self._failed('.')}*{_COUNT})"),
            *self._parameters(),
            Figure(
                Outputs.mean_life,
                _if_fitted("life_data_scale*EXP(GAMMALN(1+1/life_data_shape))"),
                rests_on=self.fitted,
            ),
            Figure(
                Outputs.b10_hours,
                _if_fitted("life_data_scale*(-LN(1-life_data_b_share))^(1/life_data_shape)"),
                rests_on=self.fitted,
            ),
        ]
        return doc.Figures(Text("Result"), figures)

    def workings(self) -> doc.Figures:
        weibull, scores = doc.cell(Fits.aicc[0]), doc.cell(Fits.aicc)
        best = f"INDEX({doc.cell(Fits.distribution)},MATCH(MIN({scores}),{scores},0))"
        watched = f"SUMPRODUCT({_UNITS}*({_HOURS}-{_ENTRY}))"
        mean = f"=IF(life_data_failures>0,{watched}/life_data_failures,{{none}})"
        searched = (Outputs.shape_error, Outputs.scale_error, Outputs.correlation)
        figures = [
            *(
                Figure(each, "={none}")
                for each in (Outputs.shape_low, Outputs.shape_high, Outputs.scale_high)
                if self.known
            ),
            Figure(Outputs.best, f"=IF(ISNUMBER({weibull}),{best},{{none}})", rests_on=RECORDS),
            Figure(Outputs.gap, f"=IF(ISNUMBER({weibull}),{weibull}-MIN({scores}),{{none}})"),
            Figure(Outputs.oldest, f"=SUMPRODUCT(MAX(({_UNITS}>0)*{_HOURS}))"),
            Figure(
                Outputs.start, rests_on=[*RECORDS, *[Inputs.known_shape] * (self.results.start < 1)]
            ),
            *(Figure(each, rests_on=self.fitted) for each in searched if not self.known),
            *(
                Figure(each, rests_on=RECORDS)
                for each in (Outputs.log_mean, Outputs.log_sigma, Outputs.modes_p)
            ),
            Figure(Outputs.groups_p, rests_on=self.grouped),
            Figure(Outputs.exponential_mean, None if self.inspected else mean, rests_on=RECORDS),
            Figure(Outputs.z, "=-NORM.S.INV((1-life_data_confidence)/2)"),
            *map(
                Figure,
                (
                    Outputs.b_share,
                    Outputs.enough_failures,
                    Outputs.clear_gap,
                    Outputs.far_tail,
                    Outputs.slight,
                    Outputs.benard,
                ),
            ),
        ]
        return doc.Figures(Text("Workings"), figures)

    @property
    def grouped(self) -> list[Ref]:
        """What the groups' fits rest on."""
        return [*RECORDS, *[Inputs.known_shape] * bool(self.results.groups)]

    def fits(self) -> doc.Grid:
        spare = "(life_data_units-{parameters}-1)"
        aicc = f"-2*{{log_likelihood}}+2*{{parameters}}*life_data_units/{spare}"
        likelihoods = [
            "=SUM({life_data_terms.weibull})",
            "=IF(ISNUMBER(life_data_log_mean),SUM({life_data_terms.lognormal}),{none})",
            "=SUM({life_data_terms.exponential})"
            if self.inspected
            else "=-life_data_failures*(LN(life_data_exponential_mean)+1)",
        ]
        untraced = not self.traced and self.results.scale is not None
        columns = [
            Column(Fits.distribution),
            Column(Fits.parameters),
            Column(
                Fits.log_likelihood,
                likelihoods if self.traced else None,
                rests_on=[*RECORDS, *[Inputs.known_shape] * untraced],
            ),
            Column(Fits.aicc, f"=IF(AND(ISNUMBER({{log_likelihood}}),{spare}>0),{aicc},{{none}})"),
        ]
        return doc.Grid(Outputs.fits, columns, highlight="={distribution}=life_data_best")

    def terms(self) -> doc.Grid:
        def y(count: str, age: str) -> str:
            return f"=IF({count}=0,0,life_data_shape*LN({age}/life_data_scale))"

        def z(age: str) -> str:
            return f"(LN({age})-life_data_log_mean)/life_data_log_sigma"

        weibull, until_good = "LN(life_data_shape/{hours})+{y}", "EXP({y})"
        lognormal = "-({z}^2)/2-LN(life_data_log_sigma*{hours}*SQRT(2*PI()))"
        if self.inspected:
            until_good = "IF({units}=0,0,({good}/life_data_scale)^life_data_shape)"
            weibull = f"IF({{good}}<{{hours}},{_log_chance('{gap}')},{weibull})"
            lower = "NORM.S.DIST({z},TRUE)-NORM.S.DIST({z_good},TRUE)"
            upper = "NORM.S.DIST(-{z_good},TRUE)-NORM.S.DIST(-{z},TRUE)"
            lognormal = f"IF({{good}}<{{hours}},LN(IF({{z}}<0,{lower},{upper})),{lognormal})"
        tails = f"({{units}}-{{failures}})*{_log_tail('{z}')}-{{late}}*{_log_tail('{z_entry}')}"
        of_lognormal = [
            Column(Terms.z, f"=IF({{units}}=0,0,{z('{hours}')})"),
            Column(Terms.z_entry, f"=IF({{late}}=0,0,{z('{entry}')})"),
            Column(Terms.lognormal, f"=IF({{units}}=0,0,{{failures}}*({lognormal})+{tails})"),
        ]
        columns = [
            Column(Terms.hours, "={life_data_records@hours}"),
            Column(Terms.entry, "={life_data_records@entry_hours}"),
            Column(Terms.failures, f"={self._failed('@')}*{{life_data_records@count}}"),
            Column(Terms.units, "=IF({hours}>{entry},{life_data_records@count},0)"),
            Column(Terms.late, "=IF({entry}>0,{units},0)"),
            Column(Terms.y, y("{units}", "{hours}")),
            Column(Terms.y_entry, y("{late}", "{entry}")),
            Column(Terms.expected, f"={{units}}*{until_good}-{{late}}*EXP({{y_entry}})"),
            Column(
                Terms.weibull,
                f"=IF({{units}}=0,0,{{failures}}*({weibull})-{{expected}})",
                rests_on=self.fitted,
            ),
        ]
        if self.inspected:
            typed, mean = "{life_data_records@last_good_hours}", "life_data_exponential_mean"
            found = _log_chance(f"(({{hours}}-{{good}})/{mean})")
            failing = f"IF({{good}}<{{hours}},{found},-LN({mean}))"
            within = (
                "IF({gap}<life_data_slight,{gap}/2-{gap}^2/12,1-{gap}*EXP(-{gap})/(1-EXP(-{gap})))"
            )
            columns += [
                Column(Terms.good, f"=IF(AND({{failures}}>0,ISNUMBER({typed})),{typed},{{hours}})"),
                Column(
                    Terms.gap,
                    f"=IF({{good}}<{{hours}},EXP(MIN({{y}},life_data_far_tail))-{until_good},0)",
                ),
                Column(Terms.within, f"={{failures}}*{within}"),
                Column(
                    Terms.exponential,
                    f"={{failures}}*{failing}-{{units}}*({{good}}-{{entry}})/{mean}",
                ),
            ]
            z_good = f"=IF({{good}}<{{hours}},IF({{good}}>0,{z('{good}')},-life_data_far_tail),0)"
            of_lognormal.insert(2, Column(Terms.z_good, z_good))
        if self.results.log_mean is None:
            of_lognormal = [Column(column.of) for column in of_lognormal]
        return doc.Grid(Outputs.terms, [*columns, *of_lognormal])

    def ranks(self) -> doc.Grid:
        counted = [
            Column(each, rests_on=RECORDS) for each in (Ranks.hours, Ranks.failures, Ranks.at_risk)
        ]
        if self.inspected or not self.traced:
            estimates = [Ranks.failed, Ranks.y, Ranks.kaplan_meier]
            return doc.Grid(
                Outputs.ranks, [*counted, *(Column(each, rests_on=RECORDS) for each in estimates)]
            )
        median = (
            "(MIN({rank},life_data_units)-life_data_benard)/(life_data_units+1-2*life_data_benard)"
        )
        kept = "(1-{failures}/{at_risk})"
        estimated = [
            Column(
                Ranks.rank,
                "={previous.rank}+{failures}*(life_data_units+1-{previous.rank})/({at_risk}+1)",
                first="={failures}*(life_data_units+1)/({at_risk}+1)",
            ),
            Column(Ranks.failed, f"=1-life_data_start*(1-{median})"),
            Column(Ranks.y, f"=LN(-LN(life_data_start)-LN(1-{median}))"),
            Column(
                Ranks.kaplan_meier,
                f"={{previous.kaplan_meier}}*{kept}",
                first=f"=life_data_start*{kept}",
            ),
        ]
        return doc.Grid(Outputs.ranks, [*counted, *estimated])

    def survival(self, table: Ref, rows: type[Survival]) -> doc.Grid:
        def surviving(y: str) -> str:  # 0 where EXP overflows
            return f"=IF(ISNUMBER({y}),IFERROR(EXP(-EXP({y})),0),{y})"

        by_scale = "life_data_shape*life_data_scale_error"
        shared = f"{{y}}*life_data_shape_error-life_data_correlation*{by_scale}"
        margin = f"life_data_z*SQRT(({shared})^2+(1-life_data_correlation^2)*({by_scale})^2)"
        low, high = {
            "wald": (f"={{y}}-{margin}", "=2*{y}-{y_low}"),
            "known": ("={none}", "=life_data_shape*LN({hours}/life_data_scale_low)"),
        }.get(self.method, (None, None))
        bounded = [] if self.known else self.bounded
        columns = [
            Column(rows.hours),
            Column(rows.reliability, surviving("{y}"), rests_on=self.fitted),
            Column(rows.low, surviving("{y_high}")),
            Column(rows.high, surviving("{y_low}")),
            Column(rows.y, _if_fitted("life_data_shape*LN({hours}/life_data_scale)")),
            Column(rows.y_low, low, rests_on=bounded),
            Column(rows.y_high, high, rests_on=bounded),
        ]
        return doc.Grid(table, columns)

    def checks(self) -> Iterator[doc.Check]:
        results, terms = self.results, self.results.terms
        if self.known:
            yield doc.Check(
                Text("the known shape is still given"),
                doc.Calc("=COUNT(life_data_known_shape)", 1, Outputs.failures),
                1,
            )
        if results.scale is None or results.b10_hours is None:
            return
        at_maximum = Text(
            "the scale is at the maximum, where the fit expects as many failures as there were"
        )
        if self.traced:
            total = (
                "=SUM({life_data_terms.expected})"
                + "+SUM({life_data_terms.within})" * self.inspected
            )
            yield doc.Check(
                at_maximum,
                doc.Calc(total, float((terms.expected + terms.within).sum()), Terms.expected),
                Outputs.failures,
            )
        elif not self.inspected:
            seen = self.lives.observed
            hazards = (np.array([seen.hours, seen.entry]) / results.scale) ** results.shape
            expected = doc.Calc(
                f"={_exposure('life_data_scale')}",
                float((hazards[0] - hazards[1]) @ seen.units),
                Terms.expected,
            )
            yield doc.Check(at_maximum, expected, Outputs.failures)
        if self.traced and not (self.known or self.inspected):
            score = (
                terms.units * np.exp(terms.y) - terms.failures
            ) @ terms.y - terms.late * np.exp(terms.y_entry) @ terms.y_entry
            formula = "=SUMPRODUCT(({t.units}*EXP({t.y})-{t.failures})*{t.y}"
            formula += "-{t.late}*EXP({t.y_entry})*{t.y_entry})"
            yield doc.Check(
                Text(
                    "the shape is at the maximum, where its score equation also gives that number"
                ),
                doc.Calc(formula.replace("{t.", "{life_data_terms."), float(score), Terms.expected),
                Outputs.failures,
            )
        if not self.known:
            label = Text("the exponential, a Weibull of shape 1, is no more likely than the fit")
            yield doc.Check(label, Fits.log_likelihood[2], Fits.log_likelihood[0], "at_most")
        failed = "=WEIBULL.DIST(life_data_b10_hours/life_data_scale,life_data_shape,1,TRUE)"
        share = float(-np.expm1(-((results.b10_hours / results.scale) ** results.shape)))
        yield doc.Check(
            Text("the sheet's own Weibull function gives 10% at the B10 life"),
            doc.Calc(failed, share, Outputs.b_share),
            Outputs.b_share,
        )
