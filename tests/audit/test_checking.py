import json
import subprocess
import sys
from uuid import uuid4

from audit import log
from audit.checking import check_log
from audit.models import Chain, Entry


def test_a_forged_entry_is_found_and_placed(db):
    chain = uuid4()
    log.record(chain, "one", by=None)
    assert check_log().breaks == []
    Entry.objects.create(chain_id=chain, number=2, text="{}", hash="0" * 64)
    for length, entry, why in ((1, 2, "past the chain's head"), (2, 2, "does not match its hash")):
        Chain.objects.filter(id=chain).update(length=length)
        (found,) = check_log().breaks
        assert (found.chain, found.entry) == (str(chain), entry)
        assert why in found.message


def test_a_folder_with_no_instance_is_refused_and_not_made(tmp_path):
    command = [sys.executable, "-m", "satyapan", "audit", "--json", "--data-dir", tmp_path / "none"]
    done = subprocess.run(command, capture_output=True, env={}, check=False)
    assert done.returncode == 2
    assert "--data-dir" in json.loads(done.stdout)["errors"][0]["message"]
    assert not (tmp_path / "none").exists()
