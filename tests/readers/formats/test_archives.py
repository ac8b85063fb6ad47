"""Zip files as they are downloaded. All are simulated."""

import io
import zipfile

import pytest

from landed import land_files
from tbcast.readers.contract import InputError

TABLE = "year,cases\n2015,7\n"


def packed(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return data.getvalue()


def test_the_table_is_found_and_the_rest_is_named(tmp_path):
    rest = {"Info.pdf": "%PDF", "17_MetaData.csv": "year,n\n1999,1\n", "about.txt": "Simulated"}
    archive = packed({"../17.csv": TABLE, "__MACOSX/._17.csv": "\0", **rest})
    landed = land_files(tmp_path, {"notifications.csv.zip": archive})
    assert landed.rows("year", "value") == [("2015", "7")]
    assert landed.findings("unused_file") == [
        f"notifications.csv.zip/{name} is not read." for name in sorted(rest)
    ]
    assert not (tmp_path / "17.csv").exists()


@pytest.mark.parametrize("names", [("part-1", "part-2"), ("women", "men")])
def test_parts_of_one_table_are_stacked(tmp_path, names):
    archive = packed({f"{name}.csv": TABLE for name in names})
    assert len(land_files(tmp_path, {"notifications.zip": archive}).files) == 2


@pytest.mark.parametrize("names", [("raw", "clean"), ("list_v1", "list_v2")])
def test_other_tables_are_asked_about(tmp_path, names):
    archive = packed({f"{name}.csv": TABLE for name in names})
    with pytest.raises(InputError, match="each hold a table"):
        land_files(tmp_path, {"notifications.zip": archive})
    settle = f"notifications: {{file: notifications.zip/{names[1]}.*}}"
    landed = land_files(tmp_path, {"inputs.yml": settle})
    assert landed.files == [("notifications", f"notifications.zip/{names[1]}.csv")]


def test_a_file_named_after_the_input_is_chosen(tmp_path):
    archive = packed({"notifications.csv": TABLE, "tb_deaths.csv": "year,n\n2015,1\n"})
    files = {"all.zip": archive, "inputs.yml": "tb_deaths: {file: all.zip}"}
    assert land_files(tmp_path, files).rows("value") == [("1",)]


def locked():
    data = bytearray(packed({"a.csv": TABLE}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


REFUSED = {
    "truncated or damaged": packed({"a.csv": TABLE})[:-30],
    "password": locked(),
    "other than deflate": packed({"a.csv": TABLE}, zipfile.ZIP_BZIP2),
    'no table. It holds "a.pdf"': packed({"a.pdf": "%PDF"}),
    "unpacks to 3 MB, and the limit is 1 MB": packed({"a.csv": "0" * 3 * 10**6}),
    "holds 4 files, and the limit is 3": packed(dict.fromkeys("abcd", "")),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_archive_is_refused_by_name(tmp_path, monkeypatch, cause):
    monkeypatch.setattr("tbcast.readers.formats.archive.MAX_ZIP_BYTES", 10**6)
    monkeypatch.setattr("tbcast.readers.formats.archive.MAX_ZIP_FILES", 3)
    with pytest.raises(InputError, match=rf"^notifications\.zip: .*{cause}"):
        land_files(tmp_path, {"notifications.zip": REFUSED[cause]})
