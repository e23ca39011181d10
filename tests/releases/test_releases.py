"""What any release wrote still opens. The secrets in these folders guard nothing."""

import json

import pytest

from tests.releases.kept import RELEASES, expected, require_whole, sql, unpack
from tests.server import Server, satyapan

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@each_release
@pytest.mark.long
def test_its_data_folder_is_migrated_and_served(release, tmp_path):
    with Server(folder := unpack(release, tmp_path)) as server:
        require_whole(server, release)
    # Every agency held the CDM's four scopes, which give energy and industries, and no other sector.
    held = sql(folder, "SELECT DISTINCT cdm_scopes, sectors, is_limited FROM accounts_accreditation")
    assert [(json.loads(a), json.loads(b), c) for a, b, c in held] == [
        (["1", "2", "3", "4"], ["01", "02"], 0)
    ]


@each_release
@pytest.mark.long
def test_its_backup_is_restored_and_served(release, tmp_path):
    if not (
        archive := release / "backup.zip"
    ).exists():  # it had no such command, so today's reads its tables
        archive = tmp_path / "backup.zip"
        assert satyapan("backup", archive, "--data-dir", unpack(release, tmp_path)).returncode == 0
    restored = satyapan("restore", archive, "--data-dir", tmp_path / "restored")
    assert restored.returncode == 0, restored.stderr
    with Server(tmp_path / "restored") as server:
        require_whole(server, release)


@each_release
def test_its_report_verifies_and_its_case_gives_the_same_credits(release):
    verdict = json.loads(
        satyapan("verify", release / "report.pdf", "--trust", release / "trust.pem", "--json").stdout
    )
    result = json.loads(satyapan("calculate", release / "case.json", "--json").stdout)
    assert verdict["valid"] and verdict["credits"] == result["credits"] == expected(release)["credits"]
