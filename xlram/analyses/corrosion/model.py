"""Years until corrosion uses up the allowance (Kim et al. 2024, Table 8)."""

import numpy as np

from xlram.analyses.corrosion import curves, iso
from xlram.analyses.corrosion.buckling import Plate
from xlram.analyses.corrosion.inputs import (
    EXPOSURES,
    PLATE,
    Categories,
    Climates,
    Inputs,
    LongTermCurves,
    Measurements,
    PowerCurves,
)
from xlram.analyses.corrosion.spec import (
    Capacities,
    Cases,
    CategoryRates,
    ClimateRates,
    Lives,
    Outputs,
    Plates,
    Points,
    Roots,
    Sites,
)
from xlram.study.columns import Floats
from xlram.study.records import no_rows, stacked

CAPACITY_ROWS = 19


def plate_of(study: Inputs) -> Plate | None:
    sizes = [study.context[each.name] for each in PLATE]
    return None if None in sizes else Plate(*sizes)


def allowance_of(study: Inputs) -> float | None:
    """The allowance as given, or else the loss that leaves the least capacity."""
    if study.allowance_mm is not None:
        return float(study.allowance_mm)
    plate, floor = plate_of(study), study.capacity_floor
    return plate.at_share(floor)[-1] if plate and floor else None


def rows_by_site(measured: Measurements) -> list[list[int]]:
    """The rows of each site, in order of exposure."""
    groups: dict[str, list[int]] = {}
    for row, site in enumerate(measured.site):
        groups.setdefault(site.casefold(), []).append(row)
    return [sorted(rows, key=measured.years.item) for rows in groups.values()]


def category_rates(listed: Categories, metal: str, allowance: float) -> CategoryRates:
    rate = np.array(
        [iso.UPPER_RATES[metal][iso.CATEGORIES.index(n)] for n in listed.category], float
    )
    years = curves.linear_years(allowance, rate)
    along_curve = iso.years_to_depth(years, iso.METALS[metal].b)
    return CategoryRates(case=listed.category, rate_um=rate, years=years, curve_years=along_curve)


def climate_rates(sites: Climates, metal: str, allowance: float) -> ClimateRates:
    climate = (sites.temperature_c, sites.humidity, sites.so2, sites.chloride)
    from_so2, from_chloride = iso.first_year_rate(iso.METALS[metal], *climate)
    rate = from_so2 + from_chloride
    years = curves.linear_years(allowance, rate)
    outside = [
        (cells < low) | (cells > high)
        for cells, (low, high) in zip(climate, iso.VALID.values(), strict=True)
    ]
    return ClimateRates(
        site=sites.site,
        from_so2=from_so2,
        from_chloride=from_chloride,
        rate_um=rate,
        category=[iso.category_of(metal, each) for each in rate],
        years=years,
        curve_years=iso.years_to_depth(years, iso.METALS[metal].b),
        outside=np.any(outside, axis=0),
    )


def measured_sites(measured: Measurements, groups: list[list[int]], allowance: float) -> Sites:
    """Each site's straight line through its longest exposure, and its fitted curve."""
    longest = [rows[-1] for rows in groups]
    exposure, loss = measured.years[longest], measured.loss_mm[longest]
    rate = loss / exposure * Outputs.um_per_mm.default
    fits = [curves.fit_power(measured.years[rows], measured.loss_mm[rows]) for rows in groups]
    intercept, slope = np.reshape(fits, (-1, 2)).T
    return Sites(
        site=measured.site[[rows[0] for rows in groups]],
        exposure=exposure,
        loss=loss,
        rate_um=rate,
        years=curves.linear_years(allowance, rate),
        slope=slope,
        intercept=intercept,
        curve_years=curves.power_years(allowance, intercept, slope),
    )


def measured_points(measured: Measurements, groups: list[list[int]]) -> Points:
    order = np.array([row for rows in groups for row in rows], dtype=int)
    exposure, loss = measured.years[order], measured.loss_mm[order]
    highest = [each for rows in groups for each in np.maximum.accumulate(measured.loss_mm[rows])]
    return Points(
        site=measured.site[order],
        input_row=order + 1,
        exposure=exposure,
        loss=loss,
        log_exposure=np.log(exposure),
        log_loss=np.where(loss > 0, np.log(loss), np.nan),
        falls=loss < highest,
    )


def long_term_roots(listed: LongTermCurves, allowance: float) -> Roots:
    terms = list(zip(listed.a, listed.b, listed.k0, listed.k, strict=True))
    years = np.array([curves.long_term_years(*each, allowance) for each in terms])
    loss = [curves.long_term_loss(*each, root) for each, root in zip(terms, years, strict=True)]
    return Roots(case=listed.case, years=years, loss=loss)


def _cases(lives: Lives) -> Cases:
    early = lives.curve_years < lives.years * (1 - Outputs.sooner_by.default)
    return Cases(
        case=lives.case,
        sooner=np.fmin(lives.years, lives.curve_years),
        accelerating=early & (lives.basis == Inputs.measurements.name),
        repeats=np.zeros(len(lives)),
    )


def _mean(numbers: Floats) -> float:
    return float(numbers.mean()) if len(numbers) else np.nan


def compute(study: Inputs) -> Outputs:
    allowance, metal = allowance_of(study), study.metal
    assert allowance is not None  # a rule demands one of the two ways to it
    measured, power = (
        study.measurements or no_rows(Measurements),
        study.power_curves or no_rows(PowerCurves),
    )
    groups = rows_by_site(measured)
    categories = category_rates(study.categories or no_rows(Categories), metal, allowance)
    climates = climate_rates(study.climates or no_rows(Climates), metal, allowance)
    sites = measured_sites(measured, groups, allowance)
    by_power = curves.power_years(allowance - power.c, np.log(power.a), power.b)
    roots = long_term_roots(study.long_term_curves or no_rows(LongTermCurves), allowance)
    names = [categories.case, climates.site, sites.site, power.case, roots.case]
    by_rate: list[CategoryRates | ClimateRates | Sites] = [categories, climates, sites]
    lives = Lives(
        case=np.concatenate(names),
        years=np.concatenate([*(each.years for each in by_rate), by_power, roots.years]),
        curve_years=np.concatenate(
            [*(each.curve_years for each in by_rate), by_power, roots.years]
        ),
        basis=np.repeat([table.name for table in EXPOSURES], list(map(len, names))),
    )
    cases = _cases(lives)
    mean_rates = np.array([_mean(categories.rate_um), _mean(sites.rate_um)])
    category_mean, measured_mean = curves.linear_years(allowance, mean_rates)
    earliest = np.fmin.reduce(cases.sooner, initial=np.nan)

    plate, floor = plate_of(study), study.capacity_floor
    plates = plate.after(np.array([0, allowance])) if plate else no_rows(Plates)
    relative, slenderness, loss = plate.at_share(floor) if plate and floor else (None,) * 3
    shares = np.arange(CAPACITY_ROWS) * Outputs.capacity_step.default
    return Outputs(
        allowance_used_mm=allowance,
        category_mean_years=category_mean,
        measured_mean_years=measured_mean,
        capacity_left=plates.share[1] if plate else None,
        slenderness_class=plates.plate_class[0] if plate else None,
        lives=lives,
        climate_rates=climates,
        earliest_years=earliest,
        latest_years=np.fmax.reduce(cases.sooner, initial=np.nan),
        earliest_case=next(iter(lives.case[cases.sooner == earliest]), None),
        category_mean_rate=mean_rates[0],
        measured_mean_rate=mean_rates[1],
        measured_mean_loss=_mean(sites.loss) if len(set(sites.exposure)) == 1 else None,
        metal_row=list(iso.METALS).index(metal) + 1,
        time_exponent=iso.METALS[metal].b,
        class_limit=plate.class_limit if plate else None,
        floor_relative=relative,
        floor_slenderness=slenderness,
        floor_loss=loss,
        category_rates=categories,
        points=lambda: measured_points(measured, groups),
        sites=sites,
        roots=roots,
        cases=cases,
        plates=plates,
        capacities=lambda: stacked(
            Capacities, [plate.after(shares * plate.thickness) if plate else plates]
        ),
    )
