"""The built-in series, each with its credit and its right settings."""

from dataclasses import dataclass
from pathlib import Path

_FOLDER = Path(__file__).resolve().parent.parent / "examples"
_ECB = "European Central Bank reference rates"


@dataclass(frozen=True)
class Example:
    title: str
    description: str
    credit: str
    path: Path
    column: str
    returns: str | None
    tail: str


EXAMPLES: dict[str, Example] = {
    "eur_gbp": Example(
        title="Euro against the pound",
        description="Daily losses of the euro in pounds sterling, 2004 to 2006.",
        credit=_ECB,
        path=_FOLDER / "eur_gbp.csv",
        column="GBP",
        returns="log",
        tail="lower",
    ),
    "eur_usd": Example(
        title="Euro against the dollar",
        description="Daily gains of the euro in US dollars, 1999 to 2004.",
        credit=_ECB,
        path=_FOLDER / "eur_usd.csv",
        column="USD",
        returns="log",
        tail="upper",
    ),
    "danish_fire": Example(
        title="Danish fire claims",
        description="2,167 fire claims of at least 1 million kroner, 1980 to 1990, in millions.",
        credit="Mette Rytgaard, Copenhagen Re; as in the R package fExtremes",
        path=_FOLDER / "danish_fire.csv",
        column="Loss",
        returns=None,
        tail="upper",
    ),
    "black_earth_creek": Example(
        title="Black Earth Creek",
        description="Daily mean flow in cubic feet a second, Wisconsin, 1954 to 2007.",
        credit="U.S. Geological Survey, gauge 05406500; as in the Python package hydrotoolbox",
        path=_FOLDER / "black_earth_creek.csv",
        column="Flow",
        returns=None,
        tail="upper",
    ),
}
