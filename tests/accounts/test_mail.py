import socket

import pytest
from aiosmtpd.smtp import AuthResult
from django.db import transaction
from django.utils import timezone

from accounts import mail
from accounts.models import Mail
from jobs import queue
from jobs.heartbeat import Heartbeat
from jobs.lanes import GENERAL
from jobs.models import Job
from jobs.recovery import recover
from tests.mailbox import Mailbox

pytestmark = pytest.mark.django_db
TO = "engineer@mill.example"


def perform_next():
    queue.perform(Job.objects.filter(state="queued").earliest("created_at").id)


def test_with_no_server_nothing_is_kept():
    mail.send(TO, "Hello", "Text")
    assert not mail.has_mail_server() and not Mail.objects.exists() and not Job.objects.exists()


def test_the_worker_sends_plain_text_once_and_keeps_no_body(mailbox):
    mail.send(TO, "सत्यापन\r\nBcc: other@else.example\x00\u2028<b>", "<b>₹</b> secret-link\n.\nmore")
    assert not mailbox.messages and "secret-link" not in Mail.objects.get().sealed_body
    queue.perform_queued()
    mail.deliver(Mail.objects.get().id)
    [message] = mailbox.messages
    assert (message["Subject"].strip(), message["Bcc"]) == ("सत्यापन Bcc: other@else.example <b>", None)
    assert message.get_content_type() == "text/plain"
    assert message.get_content().splitlines() == ["<b>₹</b> secret-link", ".", "more"]
    assert Mail.objects.values_list("state", "sealed_body").get() == ("sent", "")


def test_an_action_that_is_undone_sends_nothing(mailbox):
    with transaction.atomic():
        mail.send(TO, "Hello", "Text")
        transaction.set_rollback(True)
    queue.perform_queued()
    assert not mailbox.messages


def test_a_refused_message_is_tried_again_after_a_wait(mailbox, monkeypatch):
    dispatched = []
    monkeypatch.setattr(queue, "dispatch", lambda job_id, kind: dispatched.append(job_id))
    mailbox.refusal = "451 Try later"
    mail.send(TO, "Hello", "Text")
    perform_next()
    Heartbeat([GENERAL]).beat()
    recover()
    assert "code 451" in Mail.objects.get().error and not dispatched
    mailbox.refusal, later = None, timezone.now() + mail.WAITS[0]
    monkeypatch.setattr(timezone, "now", lambda: later)
    Heartbeat([GENERAL]).beat()
    recover()
    queue.perform(*dispatched)
    assert len(mailbox.messages) == 1 and Mail.objects.get().error == ""


def test_a_message_is_given_up_in_the_end(mailbox):
    mailbox.refusal = "554 No"
    mail.send(TO, "Hello", "Text")
    queue.perform_queued()
    assert Mail.objects.values_list("state", "attempts").get() == ("failed", 5)


def test_a_silent_server_is_waited_for_once_not_for_each_message(settings, monkeypatch):
    monkeypatch.setattr(mail, "TIMEOUT_SECONDS", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.EMAIL_URL = f"smtp://127.0.0.1:{silent.getsockname()[1]}"
        for _ in range(3):
            mail.send(TO, "Hello", "Text")
        for _ in range(3):
            perform_next()
    assert [one.error for one in Mail.objects.all()] == [mail.SILENT] * 3
    assert Mail.objects.exclude(timed_out_at=None).count() == 1


@pytest.mark.filterwarnings("ignore:Requiring AUTH", "ignore:Session.login_data")
def test_the_address_carries_a_user_name_and_password(settings):
    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=tuple(given) == (b"app@mill.example", b"p/w"), handled=False)

    with Mailbox(authenticator=check, auth_required=True, auth_require_tls=False) as mailbox:
        settings.EMAIL_FROM = "Registry <registry@registry.example>"
        for password in ("p%2Fw", "wrong"):
            settings.EMAIL_URL = f"smtp://app%40mill.example:{password}@127.0.0.1:{mailbox.port}"
            mail.send(TO, "Hello", "Text")
            perform_next()
    assert [message["From"] for message in mailbox.messages] == [settings.EMAIL_FROM]
    assert "user name or password" in Mail.objects.get(state="waiting").error
