"""The report: one HTML file that works offline."""

from tbcast.report._write import write_report

__all__ = ["write_report"]
