"""Years until corrosion uses up the allowance (Kim et al. 2024, Table 8)."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from xlram.analyses.corrosion import curves, iso
from xlram.analyses.corrosion.buckling import Plate
from xlram.analyses.corrosion.inputs import (
    ALLOWANCE,
    CATEGORY_TABLE,
    CLIMATES,
    EXPOSURES,
    FLOOR,
    LONG_TERM_CURVES,
    MEASUREMENTS,
    PLATE,
    POWER_CURVES,
)
from xlram.analyses.corrosion.spec import (
    ACCELERATING,
    AT_ONCE,
    CAPACITIES,
    FALLS,
    MICRONS,
    NEVER,
    OUTSIDE,
    ROUNDING,
    SHORTEST,
    SOONER,
    STEP,
)
from xlram.study.columns import Columns, Floats, as_array
from xlram.study.fields import Table

Entries = Mapping[str, Any]
CAPACITY_ROWS = 19


def rows_of(given: Entries, table: Table) -> Columns:
    """An input table, with no rows if it was left blank."""
    return given[table.name] or {field.name: as_array(field, []) for field in table.columns}


def plate_of(given: Entries) -> Plate | None:
    sizes = [given[field.name] for field in PLATE]
    return None if None in sizes else Plate(*sizes)


def allowance_of(given: Entries) -> float | None:
    """The allowance as given, or else the loss that leaves the least capacity."""
    if given[ALLOWANCE] is not None:
        return float(given[ALLOWANCE])
    plate = plate_of(given)
    return plate.at_share(given[FLOOR])[-1] if plate and given[FLOOR] is not None else None


def rows_by_site(measurements: Columns) -> list[list[int]]:
    """The rows of each site, in order of exposure."""
    groups: dict[str, list[int]] = {}
    for row, site in enumerate(measurements["site"]):
        groups.setdefault(site.casefold(), []).append(row)
    return [sorted(rows, key=lambda row: measurements["years"][row]) for rows in groups.values()]


def _iso_lives(given: Entries, allowance: float, rate: Floats) -> Columns:
    years = curves.linear_years(allowance, rate)
    along_curve = iso.years_to_depth(years, iso.METALS[given["corrosion_metal"]].b)
    return {"rate_um": rate, "years": years, "curve_years": along_curve}


def category_rates(given: Entries, allowance: float) -> Columns:
    names, metal = rows_of(given, CATEGORY_TABLE)["category"], given["corrosion_metal"]
    rate = np.array([iso.UPPER_RATES[metal][iso.CATEGORIES.index(n)] for n in names], dtype=float)
    return {"case": names, **_iso_lives(given, allowance, rate)}


def climate_rates(given: Entries, allowance: float) -> Columns:
    sites, metal = rows_of(given, CLIMATES), given["corrosion_metal"]
    from_so2, from_chloride = iso.first_year_rate(
        iso.METALS[metal],
        sites["temperature_c"],
        sites["humidity"],
        sites["so2"],
        sites["chloride"],
    )
    rate = from_so2 + from_chloride
    outside = [(sites[n] < low) | (sites[n] > high) for n, (low, high) in iso.VALID.items()]
    return {
        "site": sites["site"],
        "from_so2": from_so2,
        "from_chloride": from_chloride,
        "category": [iso.category_of(metal, each) for each in rate],
        "outside": np.any(outside, axis=0),
        **_iso_lives(given, allowance, rate),
    }


def measured_sites(measured: Columns, groups: list[list[int]], allowance: float) -> Columns:
    longest = [rows[-1] for rows in groups]
    exposure, loss = measured["years"][longest], measured["loss_mm"][longest]
    rate = loss / exposure * MICRONS.default
    fits = [curves.fit_power(measured["years"][rows], measured["loss_mm"][rows]) for rows in groups]
    intercept, slope = np.reshape(fits, (-1, 2)).T
    return {
        "site": measured["site"][[rows[0] for rows in groups]],
        "exposure": exposure,
        "loss": loss,
        "rate_um": rate,
        "years": curves.linear_years(allowance, rate),
        "slope": slope,
        "intercept": intercept,
        "curve_years": curves.power_years(allowance, intercept, slope),
    }


def measured_points(measured: Columns, groups: list[list[int]]) -> Columns:
    order = np.array([row for rows in groups for row in rows], dtype=int)
    exposure, loss = measured["years"][order], measured["loss_mm"][order]
    highest = [each for rows in groups for each in np.maximum.accumulate(measured["loss_mm"][rows])]
    return {
        "site": measured["site"][order],
        "input_row": order + 1,
        "exposure": exposure,
        "loss": loss,
        "log_exposure": np.log(exposure),
        "log_loss": np.where(loss > 0, np.log(loss), np.nan),
        "falls": loss < highest,
    }


def power_lives(given: Entries, allowance: float) -> Columns:
    rows = rows_of(given, POWER_CURVES)
    years = curves.power_years(allowance - rows["c"], np.log(rows["a"]), rows["b"])
    return {"case": rows["case"], "years": years, "curve_years": years}


def long_term_lives(given: Entries, allowance: float) -> Columns:
    rows = rows_of(given, LONG_TERM_CURVES)
    terms = list(zip(rows["a"], rows["b"], rows["k0"], rows["k"], strict=True))
    years = np.array([curves.long_term_years(*each, allowance) for each in terms])
    loss = [curves.long_term_loss(*each, root) for each, root in zip(terms, years, strict=True)]
    return {"case": rows["case"], "years": years, "curve_years": years, "loss": loss}


def _buckling(given: Entries, allowance: float) -> dict[str, Any]:
    plate, floor = plate_of(given), given[FLOOR]
    no_rows: Columns = {field.name: [] for field in CAPACITIES.columns}
    plates = plate.after(np.array([0, allowance])) if plate else no_rows
    left = plates["share"][1] if plate else None
    relative, slenderness, loss = plate.at_share(floor) if plate and floor else (None,) * 3
    shares = np.arange(CAPACITY_ROWS) * STEP.default
    return {
        "corrosion_capacity_left": left,
        "corrosion_slenderness_class": plates["plate_class"][0] if plate else None,
        "corrosion_class_limit": plate and plate.class_limit,
        "corrosion_floor_relative": relative,
        "corrosion_floor_slenderness": slenderness,
        "corrosion_floor_loss": loss,
        "corrosion_below_floor": bool(plate and floor and left < floor - ROUNDING.default),
        "corrosion_plates": plates,
        "corrosion_capacities": lambda: plate.after(shares * plate.thickness) if plate else no_rows,
    }


def _mean(numbers: Floats) -> float:
    return float(numbers.mean()) if len(numbers) else np.nan


def compute(given: Entries) -> dict[str, Any]:
    allowance = allowance_of(given)
    assert allowance is not None  # a rule demands one of the two ways to it
    measured = rows_of(given, MEASUREMENTS)
    groups = rows_by_site(measured)
    categories, climates = category_rates(given, allowance), climate_rates(given, allowance)
    sites, roots = measured_sites(measured, groups, allowance), long_term_lives(given, allowance)
    parts = (categories, climates, sites, power_lives(given, allowance), roots)
    lives = {
        "case": np.concatenate([part["site" if "site" in part else "case"] for part in parts]),
        "years": np.concatenate([part["years"] for part in parts]),
        "curve_years": np.concatenate([part["curve_years"] for part in parts]),
        "basis": np.repeat([t.name for t in EXPOSURES], [len(part["years"]) for part in parts]),
    }
    is_measured = lives["basis"] == MEASUREMENTS.name
    sooner = np.fmin(lives["years"], lives["curve_years"])
    cases = {
        "case": lives["case"],
        "sooner": sooner,
        "never": np.isnan(sooner),
        "at_once": sooner < SHORTEST.default,
        "accelerating": is_measured
        & (lives["curve_years"] < lives["years"] * (1 - SOONER.default)),
    }
    mean_rates = np.array([_mean(categories["rate_um"]), _mean(sites["rate_um"])])
    category_mean, measured_mean = curves.linear_years(allowance, mean_rates)
    earliest, latest = (
        np.fmin.reduce(sooner, initial=np.nan),
        np.fmax.reduce(sooner, initial=np.nan),
    )
    points = cache(lambda: measured_points(measured, groups))
    same_exposure = len(set(sites["exposure"])) == 1
    return {
        "corrosion_allowance_used_mm": allowance,
        "corrosion_category_mean_years": category_mean,
        "corrosion_measured_mean_years": measured_mean,
        "corrosion_lives": lives,
        "corrosion_climate_rates": climates,
        "corrosion_earliest_years": earliest,
        "corrosion_latest_years": latest,
        "corrosion_earliest_case": next(iter(lives["case"][sooner == earliest]), None),
        "corrosion_one_life": not latest - earliest > ROUNDING.default,
        "corrosion_category_mean_rate": mean_rates[0],
        "corrosion_measured_mean_rate": mean_rates[1],
        "corrosion_measured_mean_loss": _mean(sites["loss"]) if same_exposure else None,
        "corrosion_metal_row": list(iso.METALS).index(given["corrosion_metal"]) + 1,
        "corrosion_time_exponent": iso.METALS[given["corrosion_metal"]].b,
        "corrosion_category_rates": categories,
        "corrosion_points": points,
        "corrosion_sites": sites,
        "corrosion_roots": roots,
        "corrosion_cases": cases,
        **_buckling(given, allowance),
        **NEVER.counted(lambda: cases),
        **AT_ONCE.counted(lambda: cases),
        **ACCELERATING.counted(lambda: cases),
        **FALLS.counted(points),
        **OUTSIDE.counted(lambda: climates),
    }
