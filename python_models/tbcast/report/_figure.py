"""The parts that the report is made of."""

from dataclasses import dataclass

from tbcast.report._drawing import Chart
from tbcast.report._needs import Needs
from tbcast.report._tables import Table


@dataclass(frozen=True)
class Figure:
    """A chart of a query in figures.sql, or a table. With no `needs`, an empty one is left out."""

    key: str
    title: str
    caption: str
    body: Chart | Table
    needs: Needs | None
    query: str = ""
    is_half: bool = False
    compares: bool = False


@dataclass(frozen=True)
class Section:
    key: str
    short_title: str
    title: str
    figures: list[Figure]
