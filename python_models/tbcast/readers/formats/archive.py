"""Zip archives, as publishers offer them for download."""

import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tbcast.readers.contract import InputError
from tbcast.readers.limits import MAX_ZIP_BYTES, MAX_ZIP_FILES

_PARTS_OF_A_WORKBOOK = {"[Content_Types].xml", "xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_UNPACK = "Unpack it yourself, and supply the table."


def is_archive(path: Path) -> bool:
    """A workbook is a zip file too. Of one that cannot be opened, only the name can tell."""
    with path.open("rb") as file:
        if file.read(4) not in (b"PK\x03\x04", b"PK\x05\x06"):
            return False
    try:
        with zipfile.ZipFile(path) as archive:
            return _PARTS_OF_A_WORKBOOK.isdisjoint(archive.namelist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        return path.suffix.lower() == ".zip"


def list_files(path: Path, place: str) -> list[str]:
    with _opened(path, place) as archive:
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    # No entry gives more bytes than it declares, so this bounds what is unpacked.
    size = sum(entry.file_size for entry in entries)
    if size > MAX_ZIP_BYTES:
        limit = f"the limit is {MAX_ZIP_BYTES // 10**6:,} MB"
        raise InputError(place, f"it unpacks to {size // 10**6:,} MB, and {limit}", _UNPACK)
    if len(entries) > MAX_ZIP_FILES:
        problem = f"it holds {len(entries):,} files, and the limit is {MAX_ZIP_FILES:,}"
        raise InputError(place, problem, _UNPACK)
    return sorted({entry.filename for entry in entries})


def unpack(path: Path, place: str, name: str, target: Path) -> None:
    """The caller chooses the target, so a name in the archive never decides where bytes go."""
    with _opened(path, place) as archive:
        entry = archive.getinfo(name)
        if entry.flag_bits & 1:
            raise InputError(place, "the zip file is locked with a password", _UNPACK)
        # Python unpacks the other methods with no bound on memory.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(
                place, "the zip file is packed by a method other than deflate", _UNPACK
            )
        with archive.open(entry) as packed, target.open("wb") as file:
            shutil.copyfileobj(packed, file, 1 << 20)


@contextmanager
def _opened(path: Path, place: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
        problem = "the zip file is truncated or damaged"
        raise InputError(place, problem, "Download the whole file again.") from None
