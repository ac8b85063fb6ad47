"""Insurers' extracts: which columns hold the person, the date, the codes and the traits."""
