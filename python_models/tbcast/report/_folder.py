"""Keep a large report's locations in files beside it, which the page loads when it needs them."""

import hashlib
import re
from pathlib import Path
from urllib.parse import quote

# A browser takes seconds to read more.
MOST_BYTES_IN_PAGE = 30_000_000


class Folder:
    """Files are named by their content, so an earlier report works until it is replaced."""

    def __init__(self, report: Path) -> None:
        self._path = report.with_name(f"{report.name}_files")
        self._written: set[str] = set()

    def take(self, blocks: list[str]) -> list[str]:
        """Write the blocks and give their addresses, unless the page can hold them."""
        if sum(map(len, blocks)) <= MOST_BYTES_IN_PAGE:
            return []
        self._path.mkdir(parents=True, exist_ok=True)
        names = [f"block-{hashlib.sha256(text.encode()).hexdigest()[:16]}.js" for text in blocks]
        for name, text in zip(names, blocks, strict=True):
            # A page that is opened from a disk may load scripts, but no other files.
            (self._path / name).write_text(f'document.currentScript.block = "{text}";')
        self._written.update(names)
        return [f"{quote(self._path.name)}/{name}" for name in names]

    def remove_earlier(self) -> None:
        for file in self._path.glob("block-*.js"):
            if re.fullmatch(r"block-[0-9a-f]{16}", file.stem) and file.name not in self._written:
                file.unlink()
