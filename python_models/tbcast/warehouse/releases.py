"""Replace a set of files in a folder in one step.

tbcast.duckdb -> .current/tbcast.duckdb     one link for each file, which never changes
.current -> .releases/<name>                the one link that a refresh replaces
"""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

_CURRENT, _RELEASES = ".current", ".releases"
_SECONDS_TO_WAIT = 3600


@contextmanager
def new_release(folder: Path) -> Iterator[Path]:
    """Give an empty folder, whose files become those of `folder` if the block ends well."""
    (folder / _RELEASES).mkdir(parents=True, exist_ok=True)
    with FileLock(folder / _RELEASES / "lock", timeout=_SECONDS_TO_WAIT):
        # This frees the room of the release before last, and of any that a killed refresh left.
        _keep_only(folder, (folder / _CURRENT).resolve().name)
        release = folder / _RELEASES / uuid.uuid4().hex
        release.mkdir()
        try:
            yield release
            for path in (*release.iterdir(), release, release.parent):
                _flush(path)
            _switch(folder, release)
        finally:
            if (folder / _CURRENT).resolve().name != release.name:
                shutil.rmtree(release, ignore_errors=True)


def _keep_only(folder: Path, name: str) -> None:
    for path in (folder / _RELEASES).iterdir():
        if path.is_symlink():
            path.unlink()
        elif path.is_dir() and path.name != name:
            shutil.rmtree(path, ignore_errors=True)


def _switch(folder: Path, release: Path) -> None:
    names = sorted(file.name for file in release.iterdir())
    current, pointer = folder / _CURRENT, folder / _RELEASES / "next"
    if not _links_work(pointer):
        # Each file is still whole. The database goes last, as it alone is a consistent set.
        for name in sorted(names, key=lambda name: name.endswith(".duckdb")):
            (release / name).replace(folder / name)
        return
    if current.is_dir() and not current.is_symlink():  # a copy that followed the links
        current.rename(folder / _RELEASES / uuid.uuid4().hex)
    for name in names:
        if not os.path.lexists(folder / name):
            (folder / name).symlink_to(Path(_CURRENT, name))
    pointer.symlink_to(release.relative_to(folder), target_is_directory=True)
    pointer.replace(current)
    for name in names:
        if not (folder / name).is_symlink():
            pointer.symlink_to(Path(_CURRENT, name))
            pointer.replace(folder / name)
    _flush(folder)


def _links_work(probe: Path) -> bool:
    if os.name == "nt":  # Windows cannot replace a link to a folder in one step
        return False
    try:
        probe.symlink_to(_CURRENT)
    except OSError as error:
        if error.errno in (errno.EPERM, errno.EOPNOTSUPP, errno.ENOSYS):
            return False
        raise
    probe.unlink()
    return True


def _flush(path: Path) -> None:
    """Reach the disk before the switch, so that a power cut cannot leave a link to half a file."""
    if os.name != "nt":
        handle = os.open(path, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
