"""The burden of disease, on arrays."""

from tbcast.burden._attribution import Attribution, attribute_to_demography

__all__ = ["Attribution", "attribute_to_demography"]
