"""The sides of a distribution that can be analysed. Each is turned so that it is the upper tail."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.storing import stored_by_name


@dataclass(frozen=True)
class Side:
    """Which extremes a Sample's largest values stand for.

    Attributes
    ----------
    name, label : str
        In flags and JSON; and in a list of choices.
    turn : callable
        From the user's values to the Sample's.
    sign : int
        What the Sample's values are multiplied by to give the user's; 0 if the sign is lost.
    adjective : str
        What was done to the values, if anything.
    change, return_name : str
        What such an extreme of a price's returns is called: in a sentence, and on an axis.
    description : str
        Of the data, with {} for what the values are.
    """

    name: str
    label: str
    turn: Callable[[Floats], Floats]
    sign: int
    adjective: str
    change: str
    return_name: str
    description: str

    @property
    def is_negated(self) -> bool:
        return self.sign < 0

    @property
    def is_turned(self) -> bool:
        return self.sign != 1


def _negated(values: Floats) -> Floats:
    # Subtracting leaves no negative zero.
    return 0.0 - values


UPPER = Side(
    name="upper",
    label="Upper: the largest",
    turn=np.asarray,
    sign=1,
    adjective="",
    change="gain",
    return_name="return",
    description="upper tail of the {}",
)
LOWER = Side(
    name="lower",
    label="Lower: the smallest",
    turn=_negated,
    sign=-1,
    adjective="negated",
    change="loss",
    return_name="loss",
    description="lower tail of the {}",
)
ABSOLUTE = Side(
    name="absolute",
    label="Both",
    turn=np.abs,
    sign=0,
    adjective="absolute",
    change="move",
    return_name="return, absolute",
    description="absolute {}",
)
SIDES = {side.name: side for side in (UPPER, LOWER, ABSOLUTE)}
stored_by_name("side", SIDES)
