"""The words by which meter files say what a column or a row is."""

import re

from importers.text import words


class Words:
    def __init__(self, pattern: str) -> None:
        self.source = pattern
        self._pattern = re.compile(rf"(?<![^ /])(?:{pattern})(?![^ /])")

    def are_in(self, text: str) -> bool:
        return bool(self._pattern.search(words(text)))

    def are_all_of(self, text: str) -> bool:
        return bool(self._pattern.fullmatch(words(text)))

    def struck_from(self, text: str) -> str:
        return " ".join(self._pattern.sub("", words(text)).split())


_DATE = "dates?|dt|day|datetime|timestamp|period|दिनांक|तारीख|तिथि"
_MONTH = "month|माह|महीना"
_TIME = "time|hours?|hrs?|समय"
_BLOCK = "(?:time)?block|blk|slot|ब्लॉक"

DATE = Words(f"{_DATE}|from|to")
DAY = Words("day|date")
MONTH = Words(_MONTH)
YEAR = Words("year|वर्ष")
FINANCIAL_YEAR = Words("f ?y|(?:fin |financial |fiscal )?year|(?:वित्त |वित्तीय )?वर्ष")
TIME = Words(_TIME)
HOUR = Words("(?:hour|hr)(?: no| ending)?")
BLOCK = Words(f"(?:time |15 min )?(?:{_BLOCK}|interval|tb)(?: ?(?:no|number|num|id))?")
WHEN = Words(f"{_DATE}|{_MONTH}|{_TIME}|{_BLOCK}|from|to")
FROM = Words("from|start|starting|begin|beginning|previous|prev|opening|initial|से")
TO = Words("to|till|until|upto|end|ending|present|current|closing|final|तक")
DURATION = Words("run|running|operating|down|downtime|outage|shutdown|duration|peak|demand|md|sun")
UTC = Words("utc|gmt")
PAPERWORK_DATE = Words("due|(?:bill|billing|invoice|issue) (?:date|dt)|paid|payment|printed|created|updated")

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
ROW_LABEL = Words(
    f"{SERIAL.source}|(?:tod )?zone(?: no)?|tod|shift(?: no)?|(?:feeder|inverter|turbine|wtg)(?: no| id)?"
)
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
    "|कुल(?: योग)?|(?:महा)?योग"
)
SUMMARY = Words("(?:sub|grand)?totals?|sum|average|avg|mean|min|minimum|max|maximum|count|कुल|योग|औसत")
