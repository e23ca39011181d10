import json

import pytest

from audit.checking import first_break
from audit.models import Chain, Entry
from common.errors import Refused


def test_a_projects_chain_tells_its_story_and_is_intact(pumps, in_review):
    chain = Chain.objects.get(id=pumps.project.id)
    events = [json.loads(entry.text)["event"] for entry in chain.entries.all()]
    assert (events[0], events[-1]) == ("project.created", "period.start-review")
    assert {"project.registered", "readings.changed", "submission.frozen"} <= set(events)
    assert first_break(chain) is None


def test_a_forged_entry_breaks_the_chain(pumps):
    chain = Chain.objects.get(id=pumps.project.id)
    Entry.objects.create(chain=chain, number=0, text="{}", hash="0" * 64)
    assert first_break(chain).entry == 1


def test_a_refused_change_leaves_no_entry(pumps):
    before = Entry.objects.count()
    with pytest.raises(Refused):
        pumps.change("Dye house", scenario="B")
    assert Entry.objects.count() == before
