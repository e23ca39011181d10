"""What a column holds, judged by its heading."""

from enum import StrEnum

from importers.deliveries.units import is_ratio, quantity_unit, quantity_units_in
from importers.meters.vocabulary import Words


class ColumnRole(StrEnum):
    DATE = "date"
    NUMBER = "invoice number"
    SUPPLIER = "supplier"
    QUANTITY = "quantity"
    UNIT = "unit"
    DENSITY = "density"
    NCV = "net calorific value"
    GCV = "gross calorific value"
    CV = "calorific value"
    BASIS = "gross or net"
    CALORIFIC_UNIT = "unit of the calorific value"
    EF = "CO₂ factor"
    FUEL = "fuel"
    LOAD = "vehicle or slip"
    OTHER_AMOUNT = "an amount that was not delivered"


GROSS = Words("g ?c ?v|hhv|gross|higher|gar")
NET = Words("n ?c ?v|lhv|lcv|nett?|lower|nar|शुद्ध")
DRIED = Words("adb|ad|air dried|air dry|dry|db|daf|eq|equilibrated|em")
WEIGHING = Words("gross|tare|nett?")
RELATIVE_DENSITY = Words("(?:specific|sp) (?:gravity|gr)|relative density")

_CALORIFIC = Words("[gn] ?c ?v|[hl]hv|lcv|cv|calorific|cal val(?:ue)?|heat(?:ing)? (?:value|content)|कैलोरी")
_FACTOR = Words("(?:co2|emission) (?:emission )?factor|ef(?: ?co2)?")
_DENSITY = Words("density|dens|घनत्व")
_MONEY = Words(
    r"rate|amount|amt|value|price|cost|[csi]?gst|gstin|vat|tax|taxable|cess|tcs|tds|freight|discount|rs|inr"
    r"|usd|\S*₹\S*|payable|paid|payment|due|charges?|राशि|दर"
)
_DATE = Words("dated?|dt|datetime|(?:received|delivered) on|दिनांक|तारीख|तिथि")
_OTHER_DATE = Words("po|p o|order|indent|test|testing|lab|report|sampl(?:e|ing)|expiry|valid|printed")
_ARRIVAL = Words("received|receipt|recd|delivery|delivered|unloading|arrival|grn|inward|प्राप्ति")
_INVOICE = Words("invoice|inv|bill|बिल|बीजक")
_WAYBILL = Words("e ?way|lading")
_PAPER = Words(
    "challan|dc|voucher|vch|grn|mrn|rr|lr|slip|ticket|receipt|delivery note|docu?(?:ment)?|ref|चालान"
)
_NUMBER = Words("no|nos|number|num|id|ref|संख्या|सं")
_VEHICLE = Words("vehicle|truck|tanker|lorry|wagon|rake|tt")
_SUPPLIER = Words("supplier|vendor|party|seller|supplied by|purchased from|आपूर्तिकर्ता|विक्रेता")
_NOT_A_NAME = Words("code|id|no|address|state|pan")
_AMOUNT = Words("quantity|qty|qnty|weight|wt|volume|vol|tonnage|मात्रा|वजन|वज़न|भार")
_NOT_DELIVERED = Words(
    "gross|tare|stock|opening|closing|balance|cumulative|cum(?= qty| quantity)|progressive"
    "|consumed|consumption|issued?"
    "|burnt|used|ordered|order|po|short|shortage|loss|excess|difference|diff|capacity|rejected|returned|moisture"
    "|ash|dip|first|second|1st|2nd|loaded|empty|सकल"
)
_UNIT = Words("(?:(?:qty|quantity) )?(?:units?|uom|u o m|uqc)|unit of measure(?:ment)?|इकाई")
_UNIT_WORD = Words("units?|uom")
_BASIS = Words("(?:(?:cv|calorific(?: value)?) )?basis|cv type|gross(?: or |/| / )net|gcv(?: or |/| / )ncv")
_FUEL = Words("(?:type of )?(?:fuel|product|item|material|commodity)(?: type| name| description)?|ईंधन")


def role_of(heading: str) -> tuple[ColumnRole, int] | None:
    """With its rank among the columns in that role: the lowest is read."""
    heading = heading[:200]
    if _BASIS.are_all_of(heading):
        return ColumnRole.BASIS, 0
    if _CALORIFIC.are_in(heading):
        return _calorific_role(heading)
    if _FACTOR.are_in(heading):
        return ColumnRole.EF, 0
    if _DENSITY.are_in(heading) or RELATIVE_DENSITY.are_in(heading):
        return ColumnRole.DENSITY, 0
    if _UNIT.are_all_of(heading):
        return ColumnRole.UNIT, 0
    # A tax invoice is a paper, and no sum of money.
    if _MONEY.are_in(heading.casefold().replace("tax inv", "inv").replace("gst inv", "inv")):
        return None
    if _DATE.are_in(heading):
        rank = 0 if _ARRIVAL.are_in(heading) else 1 if _DATE.are_all_of(heading) else 2
        return None if _OTHER_DATE.are_in(heading) else (ColumnRole.DATE, rank)
    if _is_amount(heading):
        return (ColumnRole.OTHER_AMOUNT if _NOT_DELIVERED.are_in(heading) else ColumnRole.QUANTITY), 0
    return _descriptive_role(heading)


def _calorific_role(heading: str) -> tuple[ColumnRole, int] | None:
    if _UNIT_WORD.are_in(heading) and not is_ratio(heading):
        return ColumnRole.CALORIFIC_UNIT, 0
    if Words("grade|band|slab|rate|price|amount").are_in(heading):
        return None
    is_gross, is_net = GROSS.are_in(heading), NET.are_in(heading)
    role = ColumnRole.CV if is_gross == is_net else ColumnRole.GCV if is_gross else ColumnRole.NCV
    return role, int(DRIED.are_in(heading))


def _is_amount(heading: str) -> bool:
    if is_ratio(heading) or "%" in heading:
        return False
    if _AMOUNT.are_in(heading) or WEIGHING.are_all_of(heading) or quantity_unit(heading):
        return True
    # `Diesel (litres)`, but neither `L.R. No.` nor `T.T. No.`
    is_paper = any(words.are_in(heading) for words in (_NUMBER, _SUPPLIER))
    return bool(quantity_units_in(heading)) and not is_paper


def _descriptive_role(heading: str) -> tuple[ColumnRole, int] | None:
    if _INVOICE.are_in(heading) and not _WAYBILL.are_in(heading):
        return (ColumnRole.NUMBER, 0) if _NUMBER.are_in(heading) or _INVOICE.are_all_of(heading) else None
    if _PAPER.are_in(heading) and (_NUMBER.are_in(heading) or _PAPER.are_all_of(heading)):
        return None if _OTHER_DATE.are_in(heading) else (ColumnRole.NUMBER, 1)
    if _VEHICLE.are_in(heading):
        return ColumnRole.LOAD, 0
    if _SUPPLIER.are_in(heading):
        return ColumnRole.SUPPLIER, int(_NOT_A_NAME.are_in(heading))
    return (ColumnRole.FUEL, 0) if _FUEL.are_all_of(heading) else None
