"""The words of electricity bills. Each pattern is for a normalised label."""

import re
from decimal import Decimal


def _any(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{words})\b")


# The MWh in each, with the longer names first.
UNITS = (
    ("MU", _any(r"mus?|million (units|kwh)|gwh"), Decimal(1000)),
    (
        "lakh kWh",
        _any(r"(lakhs?|lacs?) (of )?(units|kwh)|(units|kwh) (in )?(lakhs?|lacs?)|lus?"),
        Decimal(100),
    ),
    ("MWh", _any(r"m ?w+ ?h(rs?)?|megawatt hours?|thousand (units|kwh)|(?<!\d )000 (units|kwh)"), Decimal(1)),
    ("kWh", _any(r"k ?v?w+ ?h(rs?)?|kilowatt hours?"), Decimal("0.001")),
    ("Wh", _any("wh"), Decimal("0.000001")),
)
MWH_IN = {name: size for name, _pattern, size in UNITS}

ENERGY = _any(r"units?|energy|active|consum(ption|ed)|quantity|qty|usage")
NOT_ACTIVE = _any(r"r?[km] ?v ?a ?r? ?h\w*|[km]varh?|reactive|apparent|lag|lead")
DEMAND = _any(
    r"[km]va|[km]wp?|kv|hp|demand|md|rmd|cmd|load|capacity|pf|power factor|volt\w*|amps?|[gm]j|kcal|mmbtu|kg|tonnes?|t ?co|litres?"
)
MONEY = _any(r"rs|inr|rupees|paise|amount|amt|rate|price|taxable|percent|per (kwh|mwh|unit)")
CHARGE = _any(r"charges?|chg|tariff|duty|tax|[cis]?gst|cess|rebate|surcharge|cost|arrears?|subsidy|incentive")
IDENTIFIER = _any(r"(no|number|serial|code|hsn|sac|id|pin|phone|days|hours|hrs|date|year|class|ratio|make)$")

PRESENT = _any(
    r"present|pres|current|curr?|final|closing|end(ing)?|fr|fmr|cmr|cr|new reading|this reading|to reading"
)
PAST = _any(
    r"past|previous|prev|prv|initial|opening|start(ing)?|last|prior|ir|imr|pmr|old reading|from reading"
)
READING = _any(r"readings?|rdg|read|index|register|counter")
NOT_A_READING = _any(r"month|year|bill|period|consum\w+|units|balance|charges?|dues?|bank\w*|total")
DIFFERENCE = _any(r"diff\w*|advance")
FACTOR = _any(
    r"[oe]?m ?f|mul\w*(?! year)|constant|(?<!power )(?<!load )(?<!loss )factor|ct (pt )?ratio|pt ratio"
)

MAIN = _any(r"main|billing meter|revenue meter")
CHECK = _any(r"check|cheque meter|chk|stand ?by|back ?up|sub meter")
TOTAL = _any(r"total|overall|all|sum|aggregate|gross")
PART = _any(
    r"(zone|tod|tou|slot|slab|tz|feeder|line|wtg|bay|circuit|block|meter|[tzc]) ?(\d|[a-f]|i{1,3}|iv)|(off |non )?peak"
    r"|night|day|normal|morning|evening|(non )?solar (hours|hrs)|(old|new|removed|installed|replaced|outgoing|incoming) meter"
    r"|(old|new)(?! r(ea)?d| acc)|\d\d? 00 (hrs )?(to )?\d\d? 00|\d\d (to )?\d\d hrs|\d\d00 (hrs )?(to )?\d\d00"
)
PARTS_HEADING = _any(r"zones?|slots?|tod|tou|time of day|slabs?|feeders?|wtg")
HISTORY = _any(
    r"history|trend|pattern|comparison|(last|previous|past|preceding|earlier|prev) (\w+ )?(months?|years?|bills?|periods?|cycle)"
    r"|same month"
)
# Energy that is not what crossed the meter in the bill's days.
DERIVED = _any(
    r"net+(?! meter)|bank\w*|carr(y|ied)|brought|balance|surplus|excess|adjust\w*|adj|set ?off|loss(es)?|aux\w*"
    r"|average|avg|daily|per day|minimum|min|maximum|max|contracted|schedul\w+|deemed|estimated|assessed|cumulative|ytd"
    r"|to date|since|free|subsidi[sz]ed|open access|wheel\w+|credit\w*|lapsed|deviation|variation|annual|budget\w*|expected"
    r"|target|self|captive|after|up ?to|above|first|next|exceed\w*|curtail\w*"
)
ADDED = _any(r"assess\w+|unmetered|un metered|estimated|defective")
SHARE = _any(r"share|apportion\w*|allocat\w*")
BILLED = _any(r"billed|billable|chargeable|payable|invoiced|sale?able|billing")
CONSUMED = _any(r"consum(ption|ed)|usage|used")
GENERATED = _any(r"generat(ion|ed)|solar(?! hours| hrs)|inverter|produc(tion|ed)")

_GRID = r"grid|discom|utility|licensee|board|distribution|network|system|buyer|purchaser|procurer|off ?taker"
_PROJECT = r"generator|plant|project|consumer|seller|developer|producer|ipp|premises|customer|company"
# A verb with its party, as in "received from the generator", says more than "export" or "import" alone.
TO_GRID = _any(
    rf"(in)?to (the )?({_GRID})|from (the )?({_PROJECT})|(receiv|import|purchas|draw)\w* by (the )?({_GRID})"
    rf"|(suppli|deliver|export|inject|sold)\w* by (the )?({_PROJECT})"
)
FROM_GRID = _any(
    rf"to (the )?({_PROJECT})|from (the )?({_GRID})|(receiv|import|purchas|draw|consum)\w* by (the )?({_PROJECT})"
    rf"|(suppli|deliver|export|sold)\w* by (the )?({_GRID})"
)
EXPORT = _any(r"export\w*|exp|inject\w*|fed|feed in|sent out|evacuated|sold|sale of|kwh ?e")
IMPORT = _any(r"[il]mport\w*|imp|drawn|drawa?l|kwh ?i")
# These two are said from the side of whoever wrote the bill.
GIVEN = _any(r"deliver(ed|y)|del|supplied|supply of")
TAKEN = _any(r"received|rec")

SALE = _any(
    r"sale of|ppa|power purchase|buyer|purchaser|seller|generator|generating|joint meter|jmr|off ?taker|procurer"
    r"|(wind|solar|hydro|biomass) (farm|park|plant|project|power|energy)|supply of (solar|wind|power|electric\w*|energy)"
)
PURCHASE = _any(
    r"consumer|contract(ed)? demand|sanctioned|(?<!plant )load(?! des| dis)|arrears|power factor|spot bill|electricity bill|[hl]t (supply|bill|service)"
    r"|consumption|consumed|demand charges?|fixed charges?|electricity duty|service (no|number|connection)|tariff category"
)
