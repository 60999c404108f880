"""Tail index and extreme risk estimation: arrays in, results out."""

__version__ = "0.1.0"

from tailcore._errors import InputError

__all__ = ["InputError"]
