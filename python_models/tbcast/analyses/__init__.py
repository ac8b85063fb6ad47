"""The work on one location: its rows in, rows of results out. Private."""
