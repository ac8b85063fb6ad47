"""The Lee-Carter model of Ku and Dodd (2019)."""
