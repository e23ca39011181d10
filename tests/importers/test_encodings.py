import io

import pytest

from importers.errors import FileRefused
from importers.tables import open_table

PLAIN = "Date,Export\n" + "01/04/2025,10\n" * 6000
HINDI = "दिनांक,निर्यात\n" + "१३/०४/२०२५,१०\n" * 6000
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
WESTERN = {"short": "Date,m³\n1/4/25,3\n", "accents": "Relevé – été,1\n", "late": PLAIN + "Relevé,3\n"}
TEXTS = WESTERN | {"rupee": "Date,₹\n1/4/25,3\n", "Hindi": HINDI, "late Hindi": PLAIN + HINDI}


@pytest.mark.parametrize("name", TEXTS)
def test_text_comes_out_as_it_was_written(name):
    for encoding in UNICODE + ["cp1252"] * (name in WESTERN):
        with open_table(io.BytesIO(TEXTS[name].encode(encoding))) as table:
            assert list(map(",".join, table.rows)) == TEXTS[name].splitlines(), encoding


def test_text_in_no_known_encoding_is_refused_with_the_way_out():
    with pytest.raises(FileRefused, match="CSV in UTF-8"), open_table(io.BytesIO(bytes(range(256)))):
        pass
