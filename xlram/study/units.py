"""Units of measure. An analysis may declare further ones of its own."""

from xlram.frozen import frozen
from xlram.words import Text, Wording


@frozen
class Unit:
    """`symbol` says which typed units convert to this one: "h", "mm", "money", "fraction"..."""

    label: Text | None = None
    symbol: str = ""
    elapsed: bool = False  # hours on the clock, of which a day has 24
    readable: bool = False  # money shown in millions or billions; the cell keeps the full amount
    # Further words for it, or for a multiple of it, each with its size: (("miles", 1.609344),).
    spellings: tuple[tuple[str, float], ...] = ()
    instead_of: "Unit | None" = None  # the unit that a template shows in its place

    def say(self, wording: Wording, money_power: int = 0) -> str:
        if self.symbol != "money":
            return wording.say(self.label)
        money = wording.money_unit(money_power)
        return self.after(money, wording)

    def after(self, words: str, wording: Wording) -> str:
        """An amount, or a currency, followed by this unit's label."""
        label = wording.say(self.label)
        label = label.removesuffix("s") if words == "1" else label
        return words + label if label[:1] in ("", "/") else f"{words} {label}"


NO_UNIT = Unit()
FRACTION = Unit(symbol="fraction")  # stored as 0.8, shown as 80%
FRACTION_A_YEAR = Unit(Text("a year"), "fraction")
YEAR_LABEL = Unit(symbol="calendar year")  # 2028, without a separator

HOURS = Unit(Text("hours"), "h")
CLOCK_HOURS = Unit(Text("hours"), "h", elapsed=True)
HOURS_A_YEAR = Unit(Text("hours a year"), "h")
DAYS = Unit(Text("days"), "day")
MONTHS = Unit(Text("months"), "month")
YEARS = Unit(Text("years"), "year")
TIMES_A_YEAR = Unit(Text("times a year"), "count")
UNITS = Unit(Text("units"), "count")

MONEY = Unit(symbol="money")
MONEY_A_YEAR = Unit(Text("a year"), "money")
MONEY_AN_HOUR = Unit(Text("an hour"), "money")
LARGE_MONEY = Unit(symbol="money", readable=True)
LARGE_MONEY_A_YEAR = Unit(Text("a year"), "money", readable=True)

# Hours, unless `study_usage_unit` says otherwise. A sentence takes `unit=USAGE.label`.
USAGE = Unit(Text("hours", context="usage"), "h")
USAGE_A_YEAR = Unit(Text("hours a year", context="usage"), "h")
MONEY_PER_USAGE = Unit(Text("an hour", context="usage"), "money")

MILLIMETERS = Unit(Text("mm"), "mm")
MEGAPASCALS = Unit(Text("MPa"), "MPa")
CELSIUS = Unit(Text("°C"), "°C")
