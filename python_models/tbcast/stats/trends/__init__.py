"""Trends in a single series of rates."""
