"""The kinds of Sample. Each is declared here, and other code reads its fields, never its name."""

from dataclasses import dataclass

from tailcore._base.messages import Caution
from tailcore._base.storing import stored_by_name


@dataclass(frozen=True)
class SampleKind:
    """What one value of a Sample stands for.

    Attributes
    ----------
    name, noun : str
        In flags and JSON; and for its values in a sentence.
    period_name, period_meaning : str
        What a return period means: in JSON, and in words.
    are_events : bool
        Whether the values were picked from a series, one for each event or year.
    is_annual : bool
        Whether there is one a year, so that a return period is an annual chance.
    is_low : bool
        Whether it is the smallest values that are rare.
    automatic_model : str or None
        What the default method fits to it, if not the general model of a tail.
    compared_methods : tuple of str
        The published methods that suit it.
    design_period : float
        The return period that is usually asked for.
    unit_of_count, remedy_for_few : str
        For the refusal of too few.
    doubt_about_layers : str
        Why the price of a layer is too low on such values.
    """

    name: str
    noun: str
    period_name: str = "mean_time"
    period_meaning: str = "The T-year level is exceeded on average once in T years."
    are_events: bool = True
    is_annual: bool = False
    is_low: bool = False
    automatic_model: str | None = None
    compared_methods: tuple[str, ...] = ()
    design_period: float = 100.0
    unit_of_count: str = "years"
    remedy_for_few: str = "use a longer record, or its peaks over a threshold"
    doubt_about_layers: str = ""

    @property
    def has_threshold(self) -> bool:
        """Whether its values are all those above a threshold."""
        return self.are_events and not self.is_annual


_ONE_A_YEAR = Caution(
    "one_a_year",
    "Only one value a year is fitted, so the price leaves out the year's other claims.",
)

VALUES = SampleKind("values", "values", are_events=False)
PEAKS = SampleKind(
    "peaks",
    "peaks",
    automatic_model="bayesian_pareto",
    compared_methods=("gpd",),
    unit_of_count="peaks",
    remedy_for_few="lower the threshold, or use a longer record",
    doubt_about_layers=Caution(
        "one_an_event",
        "Only the peak of each event is fitted, so the price leaves out its other claims.",
    ),
)
ANNUAL_MAXIMA = SampleKind(
    "annual-maxima",
    "annual maxima",
    "annual_chance",
    "The T-year level has a chance of 1 in T of being exceeded in any one year.",
    is_annual=True,
    automatic_model="bayesian_gev",
    compared_methods=("gev", "gev_lmoments", "gumbel", "log_pearson3", "bulletin_17c"),
    doubt_about_layers=_ONE_A_YEAR,
)
ANNUAL_MINIMA = SampleKind(
    "annual-minima",
    "annual minima",
    "annual_chance_below",
    "The T-year low has a chance of 1 in T of being undercut in a year.",
    is_annual=True,
    is_low=True,
    automatic_model="log_pearson3",
    design_period=10.0,
    doubt_about_layers=_ONE_A_YEAR,
)
KINDS = {kind.name: kind for kind in (VALUES, PEAKS, ANNUAL_MAXIMA, ANNUAL_MINIMA)}
stored_by_name("kind", KINDS)
