"""Fuzzes the reader of fuel deliveries with raw bytes, and with tables built from the words that it knows."""

import csv
import io
import sys

import atheris

with atheris.instrument_imports(include=["importers"]):
    from importers.deliveries import DeliveryOptions, read
    from importers.errors import FileRefused

COLUMNS = {
    "Date": ["15/04/2025", "04/05/2025", "2025-04-15 10:30", "Apr-25", "45762", "Total"],
    "Qty": ["12", "1,250", "12,5", "5 KL", "2 Nm3", "1e3", "0", "-1", "24"],
    "Invoice no": ["7", "007", "A/8", "Total"],
    "Supplier": ["A", "B", "Opening stock", "Cancelled"],
    "Net weight (MT)": ["28.250", "(MT)", "Net"],
    "Unit": ["MT", "SCM", "Ltr", "quintal"],
    "Density": ["0.83", "830", "0.8 g/cc"],
    "GCV (kcal/kg)": ["4200", "(kcal/kg)"],
    "NCV": ["43", "43 MJ/kg", "36 kJ/cc"],
    "Calorific value": ["4200 kcal/kg GCV", "43"],
    "Basis": ["gross", "net"],
    "EF (kg CO2/TJ)": ["74100"],
    "Fuel": ["HSD", "FO"],
    "Truck": ["T1", "T2"],
}


def cell_from(data: atheris.FuzzedDataProvider, usual: list[str]) -> str:
    match data.ConsumeIntInRange(0, 9):
        case 8:
            return ""
        case 9:
            return f"{data.PickValueInList(['', *usual])}{data.ConsumeUnicodeNoSurrogates(8)}"
    return str(data.PickValueInList(usual))


def table_from(data: atheris.FuzzedDataProvider) -> bytes:
    names = [
        "Date",
        "Qty",
        *(data.PickValueInList(list(COLUMNS)) for _ in range(data.ConsumeIntInRange(0, 4))),
    ]
    writer = csv.writer(text := io.StringIO(), delimiter=data.PickValueInList([",", ";", "\t"]))
    writer.writerow(cell_from(data, [name]) for name in names)
    while data.remaining_bytes():
        writer.writerow(cell_from(data, COLUMNS[name]) for name in names)
    return text.getvalue().encode()


def test_one(raw: bytes) -> None:
    data = atheris.FuzzedDataProvider(raw)
    options = DeliveryOptions(
        column=data.PickValueInList([None, "Qty", "Date"]),
        unit=data.PickValueInList(["kl", None, "m3"]),
        date_order=data.PickValueInList([None, "dmy", "mdy"]),
        decimal=data.PickValueInList([None, "point", "comma"]),
        calorific_unit=data.PickValueInList([None, "GJ/t"]),
    )
    content = data.ConsumeBytes(len(raw)) if data.ConsumeIntInRange(0, 7) == 7 else table_from(data)
    try:
        deliveries = read(io.BytesIO(content), options).deliveries
    except FileRefused:
        return
    assert deliveries
    for each in deliveries:
        assert each.quantity > 0 and each.unit in ("t", "kg", "kl", "l", "m3")
        assert (each.calorific_value is None) == (each.basis is None) == (each.calorific_unit is None)


if __name__ == "__main__":
    atheris.Setup(sys.argv, test_one)
    atheris.Fuzz()
