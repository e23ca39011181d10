"""The script that an analyst would write: read, parse the times, check for repeats, and sum each day."""

import sys


def with_pandas(path: str, time_format: str, kind: str) -> float:
    import pandas

    frame = pandas.read_csv(path)
    text = frame["Timestamp"] if "Timestamp" in frame else frame["Date"] + " " + frame["Time"]
    at = pandas.to_datetime(text, format=time_format)
    if at.duplicated().any():
        raise SystemExit("A time is repeated.")
    energy = frame["kWh"].diff() if kind == "register" else frame["kWh"]
    return float(energy.groupby(at.dt.floor("D")).sum().sum())


def with_polars(path: str, time_format: str, kind: str) -> float:
    import polars

    frame = polars.read_csv(path)
    text = frame["Timestamp"] if "Timestamp" in frame else frame["Date"] + " " + frame["Time"]
    at = text.str.to_datetime(time_format)
    if at.n_unique() < len(at):
        raise SystemExit("A time is repeated.")
    energy = frame["kWh"].diff() if kind == "register" else frame["kWh"]
    days = polars.DataFrame({"day": at.dt.date(), "kWh": energy}).group_by("day").sum()
    return float(days["kWh"].sum())


if __name__ == "__main__":
    print({"pandas": with_pandas, "polars": with_polars}[sys.argv[1]](*sys.argv[2:]) / 1000)
