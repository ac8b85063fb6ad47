"""The work behind each command of `tbcast`. Private."""


class CommandError(Exception):
    """A command cannot go on. The message names the cause and the remedy."""
