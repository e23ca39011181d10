"""Approvals outlive an upgrade and a rewording, and no changed fact.

`in-review.tar.xz` is a data folder that release 0.1.0 wrote. It has three periods in review: a solar park
with bills of each kind, a mill with fuel deliveries, and a revised project read from a register. Each
parameter is approved, each invoice ticked and each drafted finding dismissed. Two projects share an
invoice's number, and the registry has cleared that warning.
"""

import json
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from tests.releases.kept import WITH_BACKUPS
from tests.server import ENVIRONMENT

pytestmark = pytest.mark.long
KEPT = ("approved", "unsettled", "ticked", "unticked", "drafts_on_invoices", "dismissed")


@pytest.fixture
def resubmit(tmp_path):
    with tarfile.open(WITH_BACKUPS / "in-review.tar.xz") as packed:
        packed.extractall(tmp_path, filter="data")
    # Whatever stack the tests run on, this folder is SQLite's.
    alone = {k: v for k, v in ENVIRONMENT.items() if k not in ("DATABASE_URL", "REDIS_URL", "S3_BUCKET")}

    def resubmit(*options):
        command = [sys.executable, "-m", "tests.snapshots.resubmitting", tmp_path / "data", *options]
        run = subprocess.run(
            command, capture_output=True, text=True, env=alone, cwd=Path(__file__).parents[2]
        )
        assert run.returncode == 0, run.stderr
        found = json.loads(run.stdout)
        assert (found["amended"], found["damage"]) == ([], [])
        return found

    return resubmit


def each(periods, name):
    return [period[name] for period in periods]


def test_approvals_stand_through_the_upgrade_and_then_through_a_rewording_of_every_label(resubmit):
    upgraded, reworded = resubmit(), resubmit("reworded")
    before = upgraded["before"]
    assert (each(before, "format"), each(upgraded["after"], "format")) == ([1, 1, 1], [2, 2, 2])
    assert (each(before, "approved"), each(before, "unsettled")) == ([27, 56, 32], [[], [], []])
    assert (each(before, "ticked"), each(before, "dismissed")) == ([4, 5, 1], [3, 1, 4])
    assert each(before, "drafts_on_invoices") == [4, 0, 0]
    for found in (upgraded, reworded):
        assert all(each(found["after"], name) == each(before, name) for name in KEPT)
        assert found["warnings"] == [["invoice", 2, False]]
    assert set(before[0]["labels"]).isdisjoint(reworded["after"][0]["labels"])


def test_only_what_has_a_changed_fact_falls_and_a_match_is_still_found(resubmit):
    found = resubmit("reworded", "changed")
    solar, mill, revised = found["after"]
    assert (solar["unsettled"], solar["unticked"]) == (["export_mwh", "import_mwh"], ["13"])
    assert (mill["unsettled"], revised["unsettled"]) == (["density", "quantity"], [])
    assert "bill_differs" in solar["open_drafts"]
    # "INV/7" has joined "INV-007" and "inv 007".
    assert found["warnings"] == [["invoice", 3, True]]
