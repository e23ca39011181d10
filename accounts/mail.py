"""Mail, sent by the worker. A failure never undoes or holds up the action that caused it."""

import smtplib
from datetime import timedelta
from email.utils import parseaddr
from urllib.parse import unquote, urlsplit
from uuid import UUID

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.smtp import EmailBackend
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import demo
from accounts.encryption import decrypt, encrypt
from accounts.models import Mail
from documents.demo import NOTICE
from jobs import queue
from jobs.models import Job
from phrases import translated

JOB = "mail"
PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
TIMEOUT_SECONDS = 10
WAITS = [timedelta(minutes=minutes) for minutes in (1, 5, 30, 120)]
# The worker may be the only one, so it waits on a silent server once in this long, not once for each message.
REST_AFTER_SILENCE = timedelta(minutes=1)
UNSENT = (Mail.State.WAITING, Mail.State.FAILED)
SILENT = "The mail server did not answer in time."


def has_mail_server() -> bool:
    return bool(settings.EMAIL_URL)


def link(path: str) -> str:
    return f"{settings.PUBLIC_URL}{path}"


def one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() or c in "\u200c\u200d" else " " for c in text).split())


def send(to: str, subject: str, body: str) -> None:
    """Queue plain text, to go once the transaction commits. With no mail server, do nothing."""
    enqueue(to, subject, body)


def enqueue(to: str, subject: str, body: str) -> Mail | None:
    """As `send`, for a caller that follows what becomes of it."""
    if not has_mail_server():
        return None
    with transaction.atomic():
        subject, body = one_line(translated(subject))[:200], translated(body)
        mail = Mail.objects.create(to=to, subject=subject, sealed_body=encrypt(body))
        queue.enqueue(JOB, mail.id)
    return mail


def undelivered() -> QuerySet[Mail]:
    """Those that have failed at least once, whether or not they will be tried again."""
    return Mail.objects.filter(state__in=UNSENT).exclude(error="").order_by("created_at")


def cancel(mails: QuerySet[Mail]) -> int:
    return mails.filter(state__in=UNSENT).update(state=Mail.State.CANCELLED, sealed_body="")


@transaction.atomic
def try_again() -> int:
    Mail.objects.exclude(timed_out_at=None).update(timed_out_at=None)
    ids = list(undelivered().values_list("id", flat=True))
    undelivered().update(state=Mail.State.WAITING, attempts=0, error="")
    Job.objects.filter(kind=JOB, state=Job.State.QUEUED, subject_id__in=ids).delete()
    for mail_id in ids:
        queue.enqueue(JOB, mail_id)
    return len(ids)


def server() -> EmailBackend:
    url = urlsplit(settings.EMAIL_URL)
    return EmailBackend(
        host=url.hostname,
        port=url.port or PORTS[url.scheme],
        username=unquote(url.username or ""),
        password=unquote(url.password or ""),
        use_tls=url.scheme == "smtp+tls",
        use_ssl=url.scheme == "smtps",
        timeout=TIMEOUT_SECONDS,
    )


def _transmit(mail: Mail) -> None:
    sender = settings.EMAIL_FROM or f"Satyapan <satyapan@{urlsplit(settings.PUBLIC_URL).hostname}>"
    # One id for every attempt, so that a mailbox can drop a repeat.
    headers = {
        "Message-ID": f"<{mail.id}@{parseaddr(sender)[1].rpartition('@')[2]}>",
        "Auto-Submitted": "auto-generated",
    }
    subject, body = mail.subject, decrypt(mail.sealed_body)
    if demo.is_demo():
        subject, body = f"[Demo] {subject}", f"{NOTICE}\n\n{body}"
    EmailMessage(subject, body, sender, [mail.to], headers=headers, connection=server()).send()


def _cause(fault: Exception) -> str:
    # The server's own words could quote the message, so only its code is kept.
    if isinstance(fault, TimeoutError) or isinstance(fault.__context__, TimeoutError):
        return SILENT
    if isinstance(fault, smtplib.SMTPAuthenticationError):
        return "The mail server refused the user name or password in EMAIL_URL."
    if isinstance(fault, smtplib.SMTPRecipientsRefused):
        return "The mail server refused this address."
    if isinstance(fault, smtplib.SMTPSenderRefused):
        return "The mail server refused the sender in EMAIL_FROM."
    if isinstance(fault, smtplib.SMTPResponseException):
        return f"The mail server refused the message, with code {fault.smtp_code}."
    if isinstance(fault, OSError):
        return f"The mail server in EMAIL_URL could not be reached ({type(fault).__name__})."
    return f"The message could not be made ({type(fault).__name__}). Check EMAIL_URL and EMAIL_FROM."


def _attempt(mail: Mail) -> str:
    """Why it did not go, or nothing if it did."""
    if Mail.objects.filter(timed_out_at__gt=timezone.now() - REST_AFTER_SILENCE).exists():
        return SILENT
    try:
        _transmit(mail)
    except Exception as fault:
        if (cause := _cause(fault)) == SILENT:
            mail.timed_out_at = timezone.now()
        return cause
    return ""


def deliver(mail_id: UUID) -> None:
    mail = Mail.objects.filter(id=mail_id, state=Mail.State.WAITING).first()
    if mail is None:
        return
    mail.error = _attempt(mail)
    mail.attempts += 1
    with transaction.atomic():
        if not Mail.objects.select_for_update().filter(id=mail.id, state=Mail.State.WAITING).first():
            return  # It was cancelled meanwhile, and must not be tried again.
        if not mail.error:
            mail.state, mail.sealed_body = Mail.State.SENT, ""
        elif mail.attempts > len(WAITS):
            mail.state = Mail.State.FAILED
        else:
            queue.enqueue_later(JOB, mail.id, WAITS[mail.attempts - 1])
        mail.save()
