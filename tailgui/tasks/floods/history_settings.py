"""The settings for a record that reaches back before its gauge, and for Bulletin 17C."""

from dataclasses import dataclass
from typing import Any

from tailcore import InputError
from tailcore._api import (
    BULLETIN_17C,
    Message,
    MethodName,
    Period,
    SettingName,
    checked_period,
    typed_period,
)
from tailgui.choices.declaration import Kind, declared, setting
from tailgui.choices.kinds import COLUMN, NUMBER
from tailgui.choices.parsing import digits, read_number

_OPTIONS = {option.name: option for option in BULLETIN_17C.options}


def _period(text: str) -> Period:
    first, last, threshold = typed_period(text)
    return checked_period((int(first), int(last), read_number(threshold)))


def _low_outliers(text: str) -> str | float:
    word = text.strip().lower()
    if word in _OPTIONS["low_outliers"].choices:
        return word
    try:
        return read_number(text)
    except InputError:
        raise InputError(f"“{text.strip()}” is neither test, none nor an amount.") from None


@dataclass(frozen=True, kw_only=True)
class HistoryChoices:
    """historic floods"""

    historic: tuple[Period, ...] = setting(
        (),
        "Historic periods",
        "Years in which only floods above an amount were noted, such as 1890-1929:18000. A year "
        "of these that has no row stayed below it.",
        Kind(_period, "FROM-TO:AMOUNT", lambda each: f"{each}:{digits(each.threshold)}"),
        many=True,
    )
    high: str | None = setting(
        None,
        "Ranges end at",
        "A column with the upper end of each flood that is known only as a range.",
        COLUMN,
    )


@dataclass(frozen=True, kw_only=True)
class BulletinChoices:
    """Bulletin 17C"""

    low_outliers: str | float | None = setting(
        None,
        "Low outliers",
        _OPTIONS["low_outliers"].help,
        Kind(_low_outliers, "test|none|AMOUNT", lambda x: x if isinstance(x, str) else digits(x)),
    )
    regional_skew: float | None = setting(
        None, "Regional skew", _OPTIONS["regional_skew"].help, NUMBER
    )
    regional_skew_mse: float | None = setting(
        None, "Its mean squared error", _OPTIONS["regional_skew_mse"].help, NUMBER
    )

    @property
    def bulletin_options(self) -> dict[str, Any]:
        given = {name: getattr(self, name) for name in declared(BulletinChoices)}
        return {name: value for name, value in given.items() if value is not None}

    def require_the_bulletin_for_its_options(self, method: str) -> None:
        if method != BULLETIN_17C.name and (name := next(iter(self.bulletin_options), None)):
            wording = "{name} is only for {bulletin}; choose that ({choice}), or leave it out."
            raise InputError(
                Message(
                    wording,
                    name=SettingName(name),
                    bulletin=MethodName(BULLETIN_17C.name),
                    choice=SettingName("method", BULLETIN_17C.name),
                )
            )
