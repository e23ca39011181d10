import pytest

from benchmarks.bills import sets
from benchmarks.bills.scoring import Score
from importers.paperwork import Found, Place, propose, recognise


@pytest.mark.parametrize("kind", ["fuel", "certificate"])
def test_a_made_up_pdf_is_read_whole(kind, tmp_path):
    source = tmp_path / f"{kind}-first.toml"
    source.write_text((sets.LAYOUTS / f"{kind}-one.toml").read_text().split("\n\n")[0])
    file, expected = next(iter(sets.write(source, tmp_path).items()))
    score = Score()
    score.add(file, expected, propose(recognise((tmp_path / file).read_bytes()), kind)[0].fields)
    assert score == Score(read=len(expected))


def test_another_unit_or_an_unstated_field_scores_as_wrong():
    found = Found("12.5", "kl", Place(1, 0, 0, 1, 1), "", "")
    score = Score()
    score.add("a.pdf", {"quantity": "12.5 t", "number": "7"}, {"quantity": found, "density": found})
    assert (score.read, len(score.blank), len(score.wrong)) == (0, 1, 2)
