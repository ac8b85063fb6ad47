"""The `tbcast` command."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from tbcast._version import __version__
from tbcast.commands import CommandError
from tbcast.commands.dbt import Outcome
from tbcast.commands.fetch import UN_URL, WHO_URL
from tbcast.commands.text import say

# Exit code 2 is click's, for a wrong command line.
_FAILED, _BAD_INPUT = 1, 3
_FOLDER = click.Path(file_okay=False, path_type=Path)
_locations = click.option(
    "--location",
    "--locations",
    "locations",
    multiple=True,
    help="A location's name or code. Repeat it for several.  [default: all]",
)


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="tbcast")
def main() -> None:
    """TB incidence, forecasts and burden, from notifications and populations.

    Exit codes: 0 done, 1 failed, 2 a wrong command line, 3 a bad input or setting.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@main.command()
@click.argument("folder", type=_FOLDER)
@_locations
def check(folder: Path, locations: tuple[str, ...]) -> None:
    """Say how each file in FOLDER is read, with totals and findings. Fit nothing."""
    from tbcast.commands.check import check

    with _plain_errors():
        _stop_if_failed(check(folder, list(locations) or None))


@main.command()
@click.argument("folder", type=_FOLDER)
@click.option("--who-url", default=WHO_URL, help="Another address for WHO's notifications.")
@click.option("--un-url", default=UN_URL, help="Another address for the UN's population.")
@click.option(
    "--timeout",
    type=click.FloatRange(0, min_open=True),
    default=120,
    show_default=True,
    help="Seconds to wait for a silent server.",
)
@click.option("--retries", type=click.IntRange(0, 20), default=3, show_default=True)
def fetch(folder: Path, who_url: str, un_url: str, timeout: float, retries: int) -> None:
    """Download WHO's notifications and the UN's population into FOLDER."""
    from tbcast.commands.fetch import fetch

    with _plain_errors():
        fetch(folder, who_url=who_url, un_url=un_url, timeout=timeout, retries=retries)


def _stop_if_failed(outcome: Outcome) -> None:
    if not outcome.succeeded:
        sys.stdout.flush()
        say("\n" + "\n\n".join(outcome.errors), file=sys.stderr)
        sys.exit(_BAD_INPUT if outcome.is_bad_input else _FAILED)


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (CommandError, OSError) as error:
        say(str(error), file=sys.stderr)
        sys.exit(_FAILED)
