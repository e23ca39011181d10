"""The words of electricity bills. Each pattern is for a normalised label."""

import re


def _any(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{words})\b")


# What a number measures.
ENERGY = _any(r"units?|energy|active|consum(ption|ed)|quantity|qty|usage")
NOT_ACTIVE = _any(r"r?[km] ?v ?a ?r? ?h\w*|[km]varh?|reactive|apparent|lag|lead")
DEMAND = _any(
    r"[km]va|[km]wp?|kv|hp|demand|md|rmd|cmd|load|capacity|pf|power factor|volt\w*|amps?"
    r"|[gm]j|kcal|mmbtu|kg|tonnes?|t ?co|litres?"
)
MONEY = _any(r"rs|inr|rupees|paise|amount|amt|rate|price|taxable|percent|per (kwh|mwh|unit)")
CHARGE = _any(r"charges?|chg|tariff|duty|tax|[cis]?gst|cess|rebate|surcharge|cost|arrears?|subsidy|incentive")
IDENTIFIER = _any(r"(no|number|serial|code|hsn|sac|id|pin|phone|days|hours|hrs|date|year|class|ratio|make)$")
SCALED = _any(
    r"([km]?wh|units) (x 10+|in (crores?|hundreds?))|x 10+( 000)? ([km]?wh|units)|crore (kwh|units)"
)

# Its part in (present − past) × factor.
PRESENT = _any(r"present|pres|current|curr?|final|closing|end(ing)?|fr|fmr|cmr|cr|(new|this|to) reading")
PAST = _any(
    r"past|previous|prev|prv|initial|opening|start(ing)?(?! up)|last|prior|ir|imr|pmr|(old|from) reading"
)
READING = _any(r"readings?|rdg|read|index|register|counter")
ONLY_A_READING = _any(r"initial|final|opening|closing|[fi]r|[cfip]mr")
NOT_A_READING = _any(r"month|year|bill|period|consum\w+|units|balance|charges?|dues?|bank\w*|total")
DIFFERENCE = _any(r"diff\w*|advance")
FACTOR = _any(
    r"[oe]?m ?f|mul\w*(?! year)|constant|(?<!power )(?<!load )(?<!loss )factor|(ct|pt|ct pt) ratio|ctr"
)

# Which meter, which part of it, and which days.
MAIN = _any(r"main|billing meter|revenue meter|primary(?= meter|$)")
CHECK = _any(r"check|cheque meter|chk|stand ?by|back ?up|sub meter|secondary(?= meter|$)")
TOTAL = _any(r"total|overall|all|sum|aggregate|gross")
PART = _any(
    r"(zone|tod|tou|slot|slab|tz|feeder|line|wtg|bay|circuit|block|meter|[tzc]) ?(\d|[a-f]|i{1,3}|iv)"
    r"|(off |non )?peak|night|day|normal|morning|evening|(non )?solar (hours|hrs)"
    r"|(old|new|removed|installed|replaced|outgoing|incoming) meter|(old|new)(?! r(ea)?d| acc)"
    r"|\d\d? 00 (hrs )?(to )?\d\d? 00|\d\d (to )?\d\d hrs|\d\d00 (hrs )?(to )?\d\d00|^\d{1,3} (to )?\d00$"
)
PARTS_HEADING = _any(r"zones?|slots?|tod|tou|time of day|slabs?|feeders?|wtg")
HISTORY = _any(
    r"history|trend|pattern|comparison|same month|arrears?"
    r"|(last|previous|past|preceding|earlier|prev) (\w+ )?(months?|years?|bills?|periods?|cycle)"
)

# Energy that is not what crossed the meter in the bill's days.
DERIVED = _any(
    r"net+(?! meter)|bank\w*|carr(y|ied)|brought|balance|surplus|excess|adjust\w*|adj|set ?off|loss(es)?"
    r"|aux\w*(?! import)|average|avg|daily|per day|minimum|min|maximum|max|contracted|schedul\w+|deemed"
    r"|estimated|assessed|cumulative|progressive|so far|ytd|to date|since|free|subsidi[sz]ed|open access"
    r"|wheel\w+|credit\w*|lapsed"
    r"|deviation|variation|annual|budget\w*|expected|target|self|captive|after|up ?to|above|first|next"
    r"|exceed\w*|curtail\w*|\d+ percent|(more|less) than"
)
ADDED = _any(r"assess\w+|unmetered|un metered|estimated|defective")
SHARE = _any(r"share|apportion\w*|allocat\w*")
BILLED = _any(r"billed|billable|chargeable|payable|invoiced|sale?able|billing(?! meter| period| month)")
CONSUMED = _any(r"consum(ption|ed)|usage|used")
GENERATED = _any(r"generat(ion|ed)|solar(?! hours| hrs)|inverter|produc(tion|ed)|dg|diesel|genset")

# Which way it went. A party, as in "received from the generator", says more than "export" or "import" alone.
_GRID = r"(the )?(grid|discom|utility|licensee|board|distribution|network|system|buyer|purchaser|procurer)"
_PROJECT = r"(the )?(generator|plant|project|consumer|seller|developer|producer|ipp|premises|customer|you)"
_TAKEN_BY, _GIVEN_BY = r"(receiv|import|purchas|draw)\w* by", r"(suppli|deliver|export|inject|sold)\w* by"
TO_GRID = _any(rf"(in)?to {_GRID}|from {_PROJECT}|{_TAKEN_BY} {_GRID}|{_GIVEN_BY} {_PROJECT}")
FROM_GRID = _any(rf"to {_PROJECT}|from {_GRID}|({_TAKEN_BY}|consumed by) {_PROJECT}|{_GIVEN_BY} {_GRID}")
EXPORT = _any(r"export\w*|exp|inject\w*|fed|feed in|sent out|evacuated|kwh ?e")
IMPORT = _any(r"[il]mport\w*|imp|drawn|drawa?l|kwh ?i")
# These two are said from the side of whoever supplies the energy that is billed.
GIVEN = _any(r"deliver(ed|y)|del|supplied|supply of|sold|sale of")
TAKEN = _any(r"received|rec")

# Whether it is a generator's invoice or a consumer's bill.
SALE = _any(
    r"sale of|ppa|power purchase|buyer|purchaser|seller|generator|generating|joint meter|jmr|off ?taker"
    r"|procurer|supply of (solar|wind|power|electric\w*|energy)"
)
A_PLANT = _any(r"(wind|solar|hydro|biomass) (farm|park|plant|project|power|energy)")
PURCHASE = _any(
    r"consumer|contract(ed)? demand|sanctioned|(?<!plant )load(?! des| dis)|power factor|spot bill"
    r"|electricity (bill|duty)|[hl]t (supply|bill|service)|consumption|consumed|(demand|fixed) charges?"
    r"|service (no|number|connection)|tariff category"
)
UTILITY = _any(r"distribution|discom|electricity (board|supply|department)|supply company|vidyut|vitran")
RENEWABLE = _any(r"solar|wind|hydro|biomass|renewables?|cogen\w*")
OF_A_PLANT = _any(r"purchased?|bought|received|credit\w*|generat\w+|plant|project|payable to")
