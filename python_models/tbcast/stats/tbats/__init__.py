"""TBATS, as in R's forecast package."""
