"""The bytes of a text file, packed or not, and never more of them than the limits allow."""

import gzip
import io
from pathlib import Path
from typing import Any

from tbcast.readers.contract import InputError
from tbcast.readers.limits import FREE_GZIP_BYTES, MAX_GZIP_RATIO, MAX_LINE_BYTES

_CHUNK = 1 << 20  # less than the longest line, so only a line across chunks can be too long


def open_bytes(path: Path) -> io.BufferedIOBase:
    """Open a file, through gzip if it is packed, whatever its name says."""
    with path.open("rb") as file:
        is_packed = file.read(2) == b"\x1f\x8b"
    return gzip.open(path) if is_packed else path.open("rb")


def open_within_limits(path: Path, place: str) -> io.BufferedReader:
    return io.BufferedReader(_Limited(path, place), _CHUNK)


class _Limited(io.RawIOBase):
    def __init__(self, path: Path, place: str) -> None:
        self._place, self._size, self._open_line = place, 0, 0
        self._most = max(FREE_GZIP_BYTES, MAX_GZIP_RATIO * path.stat().st_size)
        self._file = open_bytes(path)

    def readable(self) -> bool:
        return True

    def close(self) -> None:
        if hasattr(self, "_file"):  # not so if it could not be opened
            self._file.close()
        super().close()

    def readinto(self, buffer: Any) -> int:
        chunk = self._file.read(min(len(buffer), _CHUNK))
        self._check_lines(chunk)
        self._size += len(chunk)
        if self._size > self._most:
            raise InputError(
                self._place,
                f"it unpacks to over {FREE_GZIP_BYTES // 10**6:,} MB and {MAX_GZIP_RATIO} times "
                "its own size, which is the limit",
                "If it is a table, unpack it yourself, or save it as Parquet.",
            )
        buffer[: len(chunk)] = chunk
        return len(chunk)

    def _check_lines(self, chunk: bytes) -> None:
        ends = [end for end in (chunk.find(b"\n"), chunk.find(b"\r")) if end >= 0]
        self._open_line += min(ends, default=len(chunk))
        if self._open_line > MAX_LINE_BYTES:
            problem = f"a line is longer than the limit of {MAX_LINE_BYTES // 10**6} MB"
            raise InputError(self._place, problem, "Export it as CSV, with a line for each row.")
        if ends:
            self._open_line = len(chunk) - 1 - max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
