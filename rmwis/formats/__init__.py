"""Reading and writing instances."""

from rmwis.formats.paths import load, save

__all__ = ["load", "save"]
