"""The time of a signature, which is the server's and is shown in Indian time."""

from datetime import datetime, timedelta, timezone

IST = timezone(timedelta(hours=5, minutes=30), "IST")


def now() -> datetime:
    # Certificates hold whole seconds.
    return datetime.now(IST).replace(microsecond=0)


def in_words(moment: datetime) -> str:
    moment = moment.astimezone(IST)
    return f"{moment.day} {moment:%B %Y, %H:%M} IST"
