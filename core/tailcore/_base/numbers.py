"""Numbers as text, and as strict JSON."""

import math


def finite_or_none(number: float) -> float | None:
    return number if math.isfinite(number) else None


def percent(fraction: float, digits: int = 12) -> str:
    """With at most so many significant digits. By default a stated share shows in full."""
    return f"{100 * fraction:.{digits}g}%"


def readable(number: float, digits: int = 4) -> str:
    """So many significant digits, with thousands written out as far as people read them."""
    if math.isnan(number):
        return "undefined"
    if number == 0:
        return "0"
    if math.isinf(number):
        return "infinity" if number > 0 else "-infinity"
    rounded = float(f"{number:.{digits}g}")
    if abs(rounded) >= 10 ** (digits - 1) and abs(number) < 1e13:
        return f"{rounded:,.0f}"
    return f"{number:#.{digits}g}"


def days_text(days: float) -> str:
    return "1 day" if days == 1 else f"{days:,.4g} days"


def years_text(years: float | None) -> str:
    return (
        f"{years:,.1f} years" if years and years >= 1 else days_text(round(365.25 * (years or 0)))
    )
