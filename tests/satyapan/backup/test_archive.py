"""What `restore` refuses before it touches anything."""

import hashlib
import json
import random
import stat
from zipfile import ZipFile, ZipInfo

import pytest

from satyapan.backup.archive import reading
from satyapan.instance import CannotStart
from tests.releases.kept import WITH_BACKUPS
from tests.server import satyapan

SOUND = WITH_BACKUPS / "backup.zip"


def rewritten(path, change):
    """Sealed as the docs say, so that only what was changed is wrong with it."""
    with ZipFile(SOUND) as sound:
        members = {name: sound.read(name) for name in sound.namelist()}
    members["manifest.json"] = manifest = json.loads(members["manifest.json"])
    change(members, manifest)
    with ZipFile(path, "w") as archive:
        archive.comment = b"sha256:" + b"0" * 64
        for name, content in members.items():
            archive.writestr(name, json.dumps(content) if content is manifest else content)
    sealed = path.read_bytes()[:-64]
    path.write_bytes(sealed + hashlib.sha256(sealed).hexdigest().encode())
    return path


def refusal_of(path):
    with pytest.raises(CannotStart) as refusal, reading(path):
        pass
    return str(refusal.value)


def a_file(members):
    return next(name for name in members if name.startswith("files/"))


def test_an_archive_made_from_the_documented_format_opens(tmp_path):
    with reading(rewritten(tmp_path / "a.zip", lambda members, manifest: None)) as archive:
        assert sorted(archive.private) == ["demo-accounts.json", "secret-key"] and archive.files
        assert "django_session" not in archive.manifest.tables


def test_any_changed_lost_or_added_byte_is_refused(tmp_path):
    sound, path = SOUND.read_bytes(), tmp_path / "a.zip"
    places = [
        *range(70),
        *range(len(sound) - 100, len(sound)),
        *random.Random(1).sample(range(len(sound)), 30),
    ]
    for place in places:
        for spoilt in (sound[:place], sound[:place] + bytes([sound[place] ^ 1]) + sound[place + 1 :]):
            path.write_bytes(spoilt)
            refusal = refusal_of(path)
            assert "cut short or altered" in refusal or (place < 54 and "not a Satyapan backup" in refusal)
    path.write_bytes(sound + b"\n")
    assert "cut short or altered" in refusal_of(path)


LINK = ZipInfo(f"files/{'0' * 64}")
LINK.external_attr = stat.S_IFLNK << 16


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (lambda m, _: m.update({"satyapan-backup": "format 2\n"}), "from a later release"),
        (lambda m, _: m.update({"../outside": "x"}), "which no backup does"),
        (lambda m, _: m.update({"/outside": "x"}), "which no backup does"),
        (lambda m, _: m.update({"files/../../outside": "x"}), "which no backup does"),
        (lambda m, _: m.update({LINK: "elsewhere"}), "which no backup does"),
        (lambda m, _: m.update({a_file(m): "other bytes"}), "does not match its hash"),
        (lambda m, _: m.pop(a_file(m)), "files are not those"),
        (lambda m, _: m.pop("tables/audit_entry.jsonl"), "tables are not those"),
        (lambda m, _: m.update({"tables/audit_entry.jsonl": ""}), "does not have the rows"),
        (lambda m, _: m.update({"secret-key": "another"}), "is not its own"),
        (lambda m, _: m.update({"secret-key": "k" * 100_000}), "too large"),
        (lambda m, _: m.update({"manifest.json": "[]"}), "not a sound backup"),
        (lambda _, manifest: manifest.update(migrations=[1]), "not a sound backup"),
    ],
)
def test_a_sealed_archive_must_still_be_sound(tmp_path, change, why):
    assert why in refusal_of(rewritten(tmp_path / "a.zip", change))


def test_a_refusal_is_json_and_leaves_no_folder(tmp_path):
    later = rewritten(
        tmp_path / "later.zip", lambda _, manifest: manifest["migrations"].append("audit.9999_x")
    )
    fewer = rewritten(tmp_path / "fewer.zip", lambda _, manifest: manifest.update(migrations=[]))
    for path, why in (
        (later, "from a later release (it has audit.9999_x)"),
        (fewer, "not those that its migrations make"),
        (WITH_BACKUPS / "report.pdf", "not a Satyapan backup"),
        (tmp_path / "absent.zip", "There is no file"),
        (tmp_path, "There is no file"),
    ):
        refused = satyapan("restore", path, "--data-dir", tmp_path / "data", "--json")
        assert (refused.returncode, refused.stderr) == (2, "")
        assert why in json.loads(refused.stdout)["errors"][0]["message"]
        assert not (tmp_path / "data").exists()
