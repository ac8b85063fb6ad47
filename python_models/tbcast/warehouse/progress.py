"""Progress lines in dbt's log."""

import time
from collections.abc import Iterable, Iterator
from typing import Any

from dbt_common.events.base_types import EventLevel
from dbt_common.events.functions import fire_event
from dbt_common.events.types import Note

_SECONDS_BETWEEN_LINES = 10


def log(message: str) -> None:
    fire_event(Note(msg=f"tbcast: {message}"))


def warn(message: str) -> None:
    fire_event(Note(msg=f"tbcast: {message}"), level=EventLevel.WARN)


class Progress:
    def __init__(self, work: str, total: int) -> None:
        self._work, self._total, self._done = work, total, 0
        self._started = self._last_line = time.monotonic()

    def follow(self, results: Iterable[Any]) -> Iterator[Any]:
        for result in results:
            self.advance()
            yield result

    def advance(self) -> None:
        self._done += 1
        now = time.monotonic()
        if self._done < self._total and now - self._last_line >= _SECONDS_BETWEEN_LINES:
            self._last_line = now
            left = (now - self._started) * (self._total / self._done - 1)
            log(f"{self._work}: {self._done} of {self._total} locations, about {left:.0f} s left")
