"""Claims: the 1-in-200-year claim and the price of a layer, from censored and indexed claims."""

from tailgui.tasks.claims.settings import ClaimChoices, LayerChoices
from tailgui.tasks.declaration import RAREST_QUANTILE, Task

TASK = Task(
    name="claims",
    label="Claims",
    help="Insurance claims or other losses: the 1-in-200-year claim, and the price of a layer.",
    noun="claim",
    clue_words="claim|loss|paid|incurred|reserve|damage|severity|insur|policy|schad|schäd|sinist|"
    "siniest|skade|indemn",
    return_periods=(10, 50, 100, 200),
    headline=(("return_level", 200), RAREST_QUANTILE),
    labels={"return_level": "1-in-{}-year claim"},
    compared=("gpd", "corrected_hill", "hill", "extended_pareto"),
    front_plot="layers",
    has_separate_events=True,
    selecting=(ClaimChoices,),
    asking=(LayerChoices,),
    parts=("selection", "sections", "plots", "panels"),
)
