"""Units of energy and power, and how headings and cells name them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from importers.meters.exact import EXACT
from importers.text import tidy, words


@dataclass(frozen=True)
class FileUnit:
    name: str
    scale: Decimal  # over `divisor`, how much one of it is in the unit sought, or for power in an hour
    is_power: bool = False  # or any other rate, such as Nm3/h
    divisor: int = 1

    def converted(self, value: Decimal) -> Decimal:
        return EXACT.divide(EXACT.multiply(value, self.scale), self.divisor)

    def equals(self, other: "FileUnit") -> bool:
        """Whatever they are called: an MU is a GWh."""
        return self.scale * other.divisor == other.scale * self.divisor and self.is_power == other.is_power


_ALL = {
    unit.name: unit
    for unit in (
        FileUnit("Wh", Decimal("0.000001")),
        FileUnit("kWh", Decimal("0.001")),
        FileUnit("MWh", Decimal(1)),
        FileUnit("GWh", Decimal(1000)),
        FileUnit("units", Decimal("0.001")),
        FileUnit("lakh units", Decimal(100)),
        FileUnit("MU", Decimal(1000)),
        FileUnit("W", Decimal("0.000001"), is_power=True),
        FileUnit("kW", Decimal("0.001"), is_power=True),
        FileUnit("MW", Decimal(1), is_power=True),
    )
}
UNITS = tuple(_ALL)

# Spaces are allowed throughout: if "k Wh" were read as Wh, the total would be a thousandth.
_WATT = r" ?(?:w|watts?)"
_HOURS = r" ?h(?:rs?|ours?)?"
_HINDI_HOURS = "(?:घंटा|घंटे|घण्टा|घण्टे|आवर|ऑवर)"
_KW, _MW, _GW = (rf"(?:{prefix}){_WATT}" for prefix in ("k|kilo", "m|mega", "g|giga"))
_KWH = rf"(?:units?|{_KW}{_HOURS})"
_LAKH = r"(?:lakhs?|lacs?|लाख)"
_MILLION = r"(?:millions?|mn|mio)"
# Each match is struck out before the next is tried, so that "lakh kWh" is not also kWh, nor "kW h" also kW.
SPELLINGS = {
    "lakh units": rf"{_LAKH} (?:{_KWH}|यूनिट)|{_KWH} (?:in )?{_LAKH}|lus?",
    "MU": rf"m ?us?|{_MILLION} {_KWH}|{_KWH} (?:in )?{_MILLION}",
    "GWh": _GW + _HOURS,
    "MWh": rf"{_MW}{_HOURS}|मेगावाट {_HINDI_HOURS}",
    "kWh": rf"{_KW}{_HOURS}|किलोवाट {_HINDI_HOURS}",
    "Wh": rf"(?:w|watts?){_HOURS}",
    "MW": f"{_MW}|मेगावाट",
    "kW": f"{_KW}|किलोवाट",
    "units": r"units|^unit$|यूनिट",
}
_PATTERNS = {name: re.compile(rf"(?<![^ /])(?:{spelling})(?![^ /])") for name, spelling in SPELLINGS.items()}
# A lone W is as often West, or wind.
_WATTS = re.compile(
    r"[(\[] ?w ?[)\]]|(?<![a-z])(?:watts?(?![a-z])|in w$)|^w$"
    r"|(?:power|p_?[ad]c|pv|load|output|demand)[ _/]+w$"
)
_A_DAY = re.compile(r"(.+?) ?(?:/ ?|\bper )(?:day|d)\b")
_FOREIGN = re.compile(
    r"(?:[(\[]|\bin |_) ?(therms?|[kmgt]j|joules?|(?:mm|k)?btu|[kg]cal|twh|[mk]?toe|[sn]?m3|scm"
    r"|[cm]cf|kg|tonnes|litres|gallons|amps?|volts?|ah|hz|hp|kwp|mwp) ?(?:[)\]]|$)"
)
OTHER_SCALE = re.compile(
    rf"\b(?:{_LAKH}|{_MILLION}|crores?|cr|billions?|thousands?|k|m|x? ?1?0{{2,}}|x ?10)\b|लाख|करोड़|हज़ार|हजार"
)
_SCALES = ("tens", "hundreds", "thousands", "lakhs", "millions", "crores", "billions", "bn", "mln", "ths")
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
# Not the 2 of "Meter 2", the 15 of "15 min", a year or a date.
_LONE_NUMBER = re.compile(
    r"(?:^|\bin |[,*×] ?|\bx ?)(?!20\d\d)\d[\d.,^e]*+(?![-/:]| ?(?:min|h|kv|[km]wp?\b))"
)
_FACTOR_BESIDE = re.compile(
    r"(?:wh|units|\b[km]w|\bmu)[)\]]? ?[*×x/] ?\d++(?![ -]?(?:min|h))"
    r"|(?:\b0\.0*1|\b10 ?\^ ?-?\d|\b1e\d|\b(?:th|thou|mill?)\.) ?(?:[kmg]?wh|units)"
)
DAILY_MEAN = re.compile(r"^(?=.*\b(?:daily|day)\b).*\b(?:average|avg|mean)\b")
_APPARENT = re.compile(
    r"kvar?h|केवीए|(?<![a-z])(?:[kmg] ?v ?a ?r?(?: ?h(?:rs?)?)?|var?h|apparent|reactive)(?![a-z])"
)
_RATE = re.compile(r"(?:/|\bper) ?(?:[kmg]w[hp]?|units?|m2|sq ?m|t|mt|tons?|tonnes?|kg|l|litres?)\b")
MONEY = re.compile(r"\b(?:rs|inr|rupees?|paise|charges?)\b|₹")


def unit_named(text: str) -> FileUnit | None:
    """The unit, if the text is the name of one and nothing more."""
    text = words(text)
    if (daily := _A_DAY.fullmatch(text)) and (unit := unit_named(daily[1])):
        return _per_day(unit)
    named = (_ALL[name] for name, pattern in _PATTERNS.items() if pattern.fullmatch(text))
    return next(named, _ALL["W"] if text in ("w", "watt", "watts") else None)


def _per_day(unit: FileUnit) -> FileUnit:
    return unit if unit.is_power else FileUnit(f"{unit.name}/day", unit.scale, is_power=True, divisor=24)


def unit_in(heading: str) -> FileUnit | None:
    """The one unit that a heading names beyond doubt."""
    if is_apparent(heading) or is_price_or_share(heading):
        return None
    text, found = words(heading), []
    for name, pattern in _PATTERNS.items():
        text, count = pattern.subn("", text)
        found += [name] * bool(count)
    # "Units" is also a loose word for energy, as in "Units exported (MWh)".
    found = [name for name in found if name != "units"] or found
    # A plant is often named by its size, as in "Solar 50 MW (kWh)" and "Solar 50 MW".
    if any(not _ALL[name].is_power for name in found) or re.search(r"\d ?[km]w\b", words(heading)):
        found = [name for name in found if not _ALL[name].is_power]
    if not found and not hints_at_unit(heading) and _WATTS.search(tidy(heading).casefold()):
        return _ALL["W"]
    if len(found) != 1 or OTHER_SCALE.search(text):
        return None
    is_daily = _A_DAY.match(words(heading)) or DAILY_MEAN.match(words(heading))
    return _per_day(_ALL[found[0]]) if is_daily else _ALL[found[0]]


def has_factor(heading: str, has_unit: Callable[[str], bool]) -> bool:
    """Whether a number stands with its unit, or a scale however it is shortened, as in `(Th. kWh)`."""
    text = tidy(heading[:1000]).casefold()
    for inside in filter(has_unit, _BRACKET.findall(text)):
        rest = _PATTERNS["MU"].sub("", _PATTERNS["lakh units"].sub("", words(inside))).split()
        if _LONE_NUMBER.search(inside) or any(e.startswith(w) for w in rest if w[1:] for e in _SCALES):
            return True
    return bool(_FACTOR_BESIDE.search(text))


def foreign_unit_in(heading: str) -> str:
    """A unit that it names which is none of electricity's, such as therms."""
    match = _FOREIGN.search(tidy(heading).casefold())
    return match[1] if match else ""


def hints_at_unit(heading: str) -> bool:
    """Whether it says anything of a unit or a scale, be it too little to go by."""
    text = words(heading)
    return any(pattern.search(text) for pattern in (*_PATTERNS.values(), OTHER_SCALE))


def is_apparent(text: str) -> bool:
    """kVAh and its kin are not active energy, and no factor in the file can be trusted to make them so."""
    return bool(_APPARENT.search(words(text)))


def is_scale(text: str) -> bool:
    """Such as `Lakh` or `in millions`, and nothing more."""
    return bool(re.fullmatch(rf"(?:in )?(?:{_LAKH}|{_MILLION}|crores?|thousands?|000s?)", words(text)))


def is_price_or_share(heading: str) -> bool:
    return bool(
        _RATE.search(tidy(heading).casefold()) or MONEY.search(words(heading)) or "%" in words(heading)
    )
