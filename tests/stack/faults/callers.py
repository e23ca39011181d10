"""People and programs, over real HTTP."""

import hashlib
import re
from types import SimpleNamespace

import requests

from tests.pages import text_of

PREPARER, SIGNATORY = "preparer@mill.example", "signatory@mill.example"
LEAD, REGISTRAR = "lead-verifier@specimen.example", "admin@registry.example"


def session():
    made = requests.Session()
    made.trust_env = False
    made.headers["Connection"] = "close"
    return made


class Program:
    def __init__(self, instance, email):
        self.instance, self.token = instance, instance.server.accounts[email]["token"]

    def call(self, method, route, **options):
        headers = {"Authorization": f"Bearer {self.token}"}
        url = f"{self.instance.server.url}/api/v1/{route}"
        return session().request(method, url, headers=headers, timeout=120, **options)

    def get(self, route):
        response = self.call("get", route)
        assert response.status_code == 200, response.text
        return response.json()

    def post(self, route, **body):
        return self.call("post", route, json=body)

    def upload(self, ids, name, content):
        return self.call("post", "evidence/", data={"project": ids.project}, files={"file": (name, content)})


class Browser:
    def __init__(self, instance, email):
        self.instance, self.session = instance, session()
        self.password = instance.server.accounts[email]["password"]
        self.get("/accounts/login/")
        self.session.cookies.update(
            self.post("/accounts/login/", login=email, password=self.password).cookies
        )
        assert "Sign out" in self.reads("/")

    def get(self, path):
        return self.session.get(self.instance.server.url + path, timeout=120)

    def reads(self, path):
        return text_of(self.get(path))

    def post(self, path, files=None, **fields):
        fields["csrfmiddlewaretoken"] = self.session.cookies["csrftoken"]
        url, cookies = self.instance.server.url + path, self.session.cookies.get_dict()
        return session().post(url, fields, files=files, cookies=cookies, allow_redirects=False, timeout=120)


def submission(instance, ids):
    """A call that submits the period, made ready."""
    signatory, route = Program(instance, SIGNATORY), f"periods/{ids.period}/submit/"
    seen = signatory.get(route)["seen"]
    return lambda: signatory.post(route, seen=seen, declared=True)


def signature(instance, ids):
    """The lead verifier, who has read the report, and a call that signs it."""
    lead = Browser(instance, LEAD)
    seen = hashlib.sha256(lead.get(f"/reports/{ids.report}/pdf/").content).hexdigest()
    fields = {"seen": seen, "has_read": "on", "password": lead.password}
    return SimpleNamespace(
        lead=lead, sha256=seen, send=lambda: lead.post(f"/reports/{ids.report}/sign/", **fields)
    )


def credits_shown(instance, ids):
    page = Browser(instance, PREPARER).get(f"/periods/{ids.period}/result/").text
    return re.search(r'id="credits"[^>]*>\s*([\d,]+)', page)[1]
