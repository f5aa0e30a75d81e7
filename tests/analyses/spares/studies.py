"""Small studies that the spares tests share."""

ITEM_COLUMNS = [
    "item",
    "price",
    "failure_rate",
    "mtbf",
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


def unit(name, price, rate, on_site, site_days, depot_days, **more):
    return _item(name, price, on_site, site_days, depot_days) | {"failure_rate": rate, **more}


def part(name, price, parent, share, on_site, site_days, depot_days, **more):
    own = {"parent": parent, "share": share, **more}
    return _item(name, price, on_site, site_days, depot_days) | own


def _item(name, price, on_site, site_days, depot_days):
    return {
        "item": name,
        "price": price,
        "site_repair_fraction": on_site,
        "site_repair_days": site_days,
        "depot_repair_days": depot_days,
    }


def study(sites, items, held=None, **scalars):
    """`held` maps (item, site) to stock. Scalars are named without their prefix."""
    inputs = {
        "spares_sites": [["site", "systems", "annual_hours", "ship_days"], *map(list, sites)],
        "spares_items": [ITEM_COLUMNS, *([*map(item.get, ITEM_COLUMNS)] for item in items)],
        **{f"spares_{name}": value for name, value in scalars.items()},
    }
    if held:
        rows = ([*where, stock] for where, stock in held.items())
        inputs["spares_holdings"] = [["item", "site", "stock"], *rows]
    return inputs


def stock_of(results):
    return {(row.item, row.site): row.stock for row in results["spares_stock"].itertuples()}


def codes(results):
    return {finding.code for finding in results.findings}


TWO_SITES = [("north", 12, 900, 4), ("south", 6, 1400, 9)]
TRANSMITTER = [
    unit("transmitter", 90e6, 800, 0.5, 5, 45, repair_cost=2e6),
    part("tube", 12e6, "transmitter", 0.6, 0.1, 7, 60, repair_cost=1e6),
    part("modulator", 5e6, "transmitter", 0.3, 0.4, 4, 30, repair_cost=5e5),
]
FAN = unit("fan", 1e6, 450, 0, 0, 25, quantity=4, repair_cost=1e5)
SHELTER = [*TRANSMITTER, FAN]
HELD = {
    ("transmitter", "depot"): 1,
    ("transmitter", "north"): 1,
    ("tube", "depot"): 2,
    ("tube", "south"): 1,
    ("fan", "depot"): 2,
    ("fan", "north"): 1,
}
