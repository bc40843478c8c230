"""Fetched fonts are found as their packages ship them."""

import pytest

from zipsort_train.generator import fonts


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    def package(family, file):
        (folder := tmp_path / family / "files").mkdir(parents=True)
        (folder / file).touch()
        return folder / file

    monkeypatch.setattr(fonts, "FONTSOURCE", tmp_path)
    fonts.families.cache_clear()
    yield package
    fonts.families.cache_clear()


def test_a_family_that_comes_in_woff2_alone_is_used(fetch):
    file = fetch("caveat", "caveat-cyrillic-400-normal.woff2")
    assert fonts.families("hand", "cyrillic", "test") == [[file]]
    assert "caveat" not in fonts.missing_fonts()


def test_a_package_without_a_usable_file_counts_as_missing(fetch):
    fetch("caveat", "caveat-cyrillic-400-normal.eot")
    assert "caveat" in fonts.missing_fonts()
