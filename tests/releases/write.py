"""Keep what this release writes, for every later one to open: `python -m tests.releases.write NAME`.

Run it once for each release, and never again for the same name.
"""

import json
import os
import sys
import tarfile
import tempfile
from datetime import date
from pathlib import Path

from satyapan import instance, startup
from tests.server import satyapan

AUTHENTICATOR = {"email": "lead-verifier@specimen.example", "key": "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"}


def pack(folder, archive):
    def anonymous(member):
        return member.replace(uid=0, gid=0, uname="", gname="", deep=False)

    with tarfile.open(archive, "w:xz") as packed:
        packed.add(folder, "data", filter=anonymous)


def fill(out):
    """A period with its credits issued, and a second whose calculation still waits."""
    from django.db import connection, transaction

    from accounts.sign_in import authenticators
    from evidence.store import read_blob
    from satyapan.demo import projects
    from satyapan.demo.accounts import accounts_file, create_tenants
    from verification.signing.roots import trust_pem

    with transaction.atomic():
        tenants, accounts = create_tenants()
        instance.write_private(accounts_file(), json.dumps(accounts, indent=2))
        steps = projects.pumps(tenants["mill"], tenants["specimen"], tenants["registry"])
        steps.register()
        period = projects.pumps_period(steps)
        steps.submit(period)
        report = steps.verify(period)
        steps.accept(period)
        steps.issue(period)
        codes = authenticators.set_up(steps.acva["lead_verifier"].user, AUTHENTICATOR["key"])
        steps.work = lambda: None
        steps.submit(projects.pumps_period(steps, date(2025, 7, 1), date(2025, 9, 30)))
    (out / "report.pdf").write_bytes(read_blob(report.pdf))
    (out / "trust.pem").write_text(trust_pem())
    (out / "case.json").write_text(report.run.outcome.vintages.get().case)
    expected = {"credits": report.credits, "authenticator": AUTHENTICATOR | {"recovery_code": codes[0]}}
    (out / "expected.json").write_text(json.dumps(expected, indent=2) + "\n")
    connection.close()


def main(name):
    out = Path(__file__).with_name(name)
    out.mkdir()
    for variable in ("DATABASE_URL", "REDIS_URL", "S3_BUCKET", "SECRET_KEY", "EMAIL_URL", "TIMESTAMP_URL"):
        os.environ.pop(variable, None)
    os.environ["PUBLIC_URL"] = "https://registry.example"
    with tempfile.TemporaryDirectory() as scratch:
        startup.load(folder := Path(scratch, "data"))
        startup.prepare()
        fill(out)
        assert satyapan("backup", out / "backup.zip", "--data-dir", folder).returncode == 0
        for broker in folder.glob("broker.*"):
            broker.unlink()
        pack(folder, out / "data.tar.xz")


if __name__ == "__main__":
    main(*sys.argv[1:])
