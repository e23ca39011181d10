"""The words by which meter files say what a column or a row is."""

import re
from functools import cached_property

from importers.text import words


class Words:
    def __init__(self, pattern: str) -> None:
        self.source = pattern

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile(rf"(?<![^ /])(?:{self.source})(?![^ /])")

    def are_in(self, text: str) -> bool:
        return bool(self._pattern.search(words(text)))

    def are_all_of(self, text: str) -> bool:
        return bool(self._pattern.fullmatch(words(text)))

    def struck_from(self, text: str) -> str:
        return " ".join(self._pattern.sub("", words(text)).split())


_DATE = "dates?|dt|day|datetime|timestamp|period|दिनांक|तारीख|तिथि"
_MONTH = "month|माह|महीना"
_TIME = "time|hours?|hrs?|hh ?mm|समय"
_BLOCK = "(?:time)?block|blk|slot|ब्लॉक"

DATE = Words(f"{_DATE}|from|to")
DAY = Words("day|date|dd")
MONTH = Words(_MONTH)
YEAR = Words("year|yr|yyyy|वर्ष")
FINANCIAL_YEAR = Words("f ?y|(?:fin |financial |fiscal )?year|(?:वित्त |वित्तीय )?वर्ष")
PERIOD = Words(f"{_MONTH}|{FINANCIAL_YEAR.source}")
TIME = Words(_TIME)
HOUR = Words("(?:hour|hr)(?: no| ending)?")
MINUTE = Words("minutes?|min")
BLOCK = Words(f"(?:time |15 min )?(?:{_BLOCK}|interval|tb)(?: ?(?:no|number|num|id))?")
WHEN = Words(f"{_DATE}|{_MONTH}|{_TIME}|{_BLOCK}|from|to")
FROM = Words("from|start|starting|begin|beginning|previous|prev|opening|initial|से")
TO = Words("to|till|until|upto|end|ending|present|current|closing|final|तक")
# A heading made of these alone is a time of day. "Grid hrs" and "Peak time" are not.
CLOCK = Words(
    f"(?:(?:{_TIME}|{_BLOCK}|{FROM.source}|{TO.source}|timestamp|stamp|interval|period|desc|local|ist|utc|gmt"
    r"|reading|read|log|at|of|in|day|hh|mm|ss|zone|tod|no|min|minutes?|\d+)[ /]?)*"
)
DURATION = Words(
    "run|running|operating|down|downtime|outage|shutdown|duration|peak|demand|md|sun|prod|production|gen"
    "|generation|grid|lull|breakdown|availability|available|ok|fault|maintenance|stop|stoppage"
)
HOURS_RUN = Words(f"(?:{DURATION.source}) (?:hours|hrs?|time)")
UNIX = Words(f"{_DATE}|{_TIME}|unix|epoch|ts|utc|start|unixtime")
_PAPER = "(?:bill|billing|invoice|issue|receipt|submission|approval|signing)"
PAPERWORK_DATE = Words(
    f"{_PAPER} (?:date|dt)|(?:date|dt) of (?:the )?{_PAPER}"
    "|due|paid|payment|printed|created|updated|modified|entered"
    "|fetched|downloaded|uploaded|commissioning|commissioned|cod|installed|installation|calibration"
)

OPENING = Words("opening|previous|prev|initial|start|im?r|omr|(?:old|last)(?= reading)")
CLOSING = Words("closing|present|current(?= reading| [km]wh|$)|new(?= reading)|final|end|fm?r|cmr")
CUMULATIVE = Words(
    "cumulative|cumm?|accumulated|register|lifetime|totali[sz]er|[my]td|progressive|till date|संचयी"
)
READING = Words("readings?|rdg|counter|index|रीडिंग")
CONSUMED = Words("billed|consumed|consumption|daily|monthly|interval|advance|difference")
EXPORT = Words("exp|exports?|exported|injection|injected|sent out|निर्यात")
IMPORT = Words("imp|imports?|imported|drawa?l|drawn|consumption|consumed|purchased?|आयात|खपत")
ADVANCE = Words("advance|difference|diff")
FACTOR = Words(
    "(?:overall |net |total |meter |external )?"
    "(?:m ?f|[eo]mf|multiplier|(?:mult|multiply(?:ing)?|multiplication|scaling) factor|meter constant)"
    "(?: m ?f)?|गुणक|गुणांक"
)
RATIO = Words("(?:ct|pt|vt|ct ?/? ?pt) ratio|ctr|ptr")
NUMBERING = Words("serial(?: no| number)?|msn|device(?: no| id)?")
SERIAL = Words("meter (?:sr |sl |serial )?(?:no|number|id|serial)|meter")
_METERED = (
    "meter|site|plant|station|location|loc|feeder|inverter|inv|turbine|wtg|weg|wec|machine|m/c|device|source"
    "|generator|project|farm|asset|channel|account|consumer|customer|entity|building|facility|system|state"
    "|region|constituents?|connection|premises|htsc|mpan|nmi"
)
METERED = Words(_METERED)
# What is metered, by name or by number.
IDENTITY = Words(
    f"(?:[^ ]+ )?(?:{_METERED})(?: ?(?:name|no|number|id|code|key|type|serial(?: no)?))?|{SERIAL.source}"
    "|name|id|(?:unit|block) (?:name|id)|unit no|msn"
)
NUMBERED = Words("no|number|id|code|key|serial|msn")
SHIFT = Words("(?:tod )?zone(?: no)?|tod|shift(?: no)?")
# What is said of a row, and does not make it another series.
REMARK = Words(
    "remarks?|notes?|comments?|status|quality|flags?|weather|reason|cause|fault|error|alarm|event|operator|by"
    "|engineer|technician|electrician|supervisor|in ?charge|officer|manager|attendant|staff|crew|person"
    "|sky|clouds?|rain|conditions?|wind direction|cleaning|verified|checked|approved|(?:data|reading) source"
    "|signature|(?:week)?day|week|month|quarter|season|year|fy|tariff|rate|invoice|bill|estimated?"
    "|(?:read|reading|operating|machine|inverter|turbine|system) (?:type|state|mode)|mode|टिप्पणी"
)
MAIN, CHECK = Words("main"), Words("check|standby|backup")
ACTUAL, PLANNED = Words("actuals?"), Words("forecast|scheduled?|budget|target|planned|expected")
METER_CHANGE = Words("meter (?:was )?(?:changed?|replaced|replacement)|new meter|replaced")
UNIT = Words("units?|uom|unit of measure(?:ment)?")
NOT_ENERGY = Words(
    "no|number|id|serial|sl|sr|s ?no|hz|freq|frequency|pf|factor|volts?|voltage|kv|amps?|rate|tariff|amount"
    "|price|cost|days|temp|temperature|remarks?|notes?|comments?|status"
)
NO_QUANTITY = Words(
    "id|serial|sl|sr|s ?no|(?<=[a-z] )(?:no|number)|tariff|price|cost|remarks?|notes?|comments?|status"
)

FLOW = Words(
    f"{EXPORT.source}|{IMPORT.source}|{CONSUMED.source}|energy|generation|generated|gen|net|production|usage"
    "|actual|units|उत्पादन|ऊर्जा"
)
# Beside a column that names its unit, one with such a word and no unit may be the energy too.
RIVAL = Words(
    f"{EXPORT.source}|{IMPORT.source}|energy|generation|actual|net|total|main|check|peak|normal|zone|tod|कुल"
)

TOTAL = Words(
    "(?:(?:sub|grand|day|daily|week|weekly|month|monthly|annual) ?)?totals?(?: (?:for|of) .*)?"
    f"|(?:{_METERED}|wind farm|park|section|overall) totals?|total (?:{_METERED}|wind farm|park|generation)s?"
    "|कुल(?: योग)?|(?:महा)?योग"
)
SUMMARY = Words("(?:sub|grand)?totals?|sum|average|avg|mean|min|minimum|max|maximum|count|कुल|योग|औसत")
