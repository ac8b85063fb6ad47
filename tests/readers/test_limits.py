"""Input past a limit is refused by name, before much of it is in memory."""

import gzip
import tracemalloc
import zipfile

import pytest

from landed import land_files
from tbcast.readers.contract import InputError

HEADER = b"year,cases\n"


def repeated(data, times):
    return gzip.compress(HEADER) + gzip.compress(data, 9) * times


ALIASES = "a: &a [" + "x," * 99 + "x]\n"
ALIASES += "".join(f"{b}: &{b} [{f'*{a},' * 100}]\n" for a, b in ("ab", "bc", "cd", "de"))
TOO_MUCH = {
    "a line is longer than the limit of 2 MB": ("notifications.gz", repeated(b"1" * 10**6, 3000)),
    "times its own size": ("notifications.gz", repeated(b"2015,1\n" * 10**5, 4000)),
    "limit of 131,072 characters": ("notifications.csv", HEADER + b"2015," + b"x" * 200_000),
    "the limit is 5,000": ("notifications.csv", HEADER + b"," * 6000),
    "limit of 7 levels": ("inputs.yml", b"[" * 20_000 + b"]" * 20_000),
    "more deeply": ("inputs.yml", b"notifications: &a [*a]"),
    "more values than the limit": ("inputs.yml", ALIASES.encode()),
    "larger than the limit of 2 MB": ("inputs.yml", b"#" * 2_000_001),
}


@pytest.mark.parametrize("cause", TOO_MUCH)
def test_too_much_is_refused(tmp_path, monkeypatch, cause):
    monkeypatch.setattr("tbcast.readers.formats.stream.FREE_GZIP_BYTES", 10**7)
    monkeypatch.setattr("tbcast.readers.formats.stream.MAX_GZIP_RATIO", 1)
    name, data = TOO_MUCH[cause]
    if name != "inputs.yml":  # tracing makes PyYAML slow
        tracemalloc.start()
    try:
        with pytest.raises(InputError, match=f"^{name}.*{cause}"):
            land_files(tmp_path, {name: data})
        assert tracemalloc.get_traced_memory()[1] < 50 * 10**6
    finally:
        tracemalloc.stop()


def test_repeats_in_an_open_document_are_counted(tmp_path):
    row = '<table:table-row table:number-rows-repeated="1000000">'
    cell = '<table:table-cell office:value-type="float" table:number-columns-repeated="60"/>'
    with zipfile.ZipFile(tmp_path / "notifications.ods", "w") as book:
        book.writestr("content.xml", f"<table:table>{row}{cell}")
    with pytest.raises(InputError, match="spans 1,000,000 rows by 60 columns"):
        land_files(tmp_path)


def test_links_in_a_circle_are_not_followed(tmp_path):
    (folder := tmp_path / "notifications").mkdir()
    for name in "ab":
        (folder / name).symlink_to(folder)
    assert len(land_files(tmp_path, {"notifications/x.csv": HEADER + b"2015,1\n"}).files) == 1
