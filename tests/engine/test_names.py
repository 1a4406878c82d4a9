from datetime import date

import pytest

from gateway.engine.names import file_name, kept_name


@pytest.mark.parametrize(
    ("foreign", "kept"),
    [
        ("citiri octombrie.xml", "citiri octombrie.xml"),
        ("../../etc/cron.xml", "cron.xml"),
        ("C:\\Users\\ana\\a.xml", "a.xml"),
        (".hidden.xml", "hidden.xml"),
        ('a:b?"\n.xml', "a_b___.xml"),
        ("NUL.xml", "_NUL.xml"),
        ("..", "file.xml"),
        ("ș" * 300 + ".xml", "ș" * 80 + "~șșșș.xml"),
    ],
)
def test_a_foreign_name_cannot_pick_a_path(foreign, kept):
    assert kept_name(foreign) == kept


def test_ids_that_differ_only_in_unsafe_characters_get_different_names():
    names = {file_name("pain.008", date(2026, 10, 27), id, 1) for id in ("A/1", "A:1", "A-1")}
    assert len(names) == 3
    assert "pain.008_2026-10-27_A-1_v1.xml" in names
