"""Each term in plain words, for tooltips and for Help."""

TERMS = {
    "Extreme value index γ": (
        "How heavy the tail is: 0 for normal or exponential data, and larger for heavier tails. "
        "From 0.5 the variance is infinite, and from 1 the mean. Some packages call it ξ."
    ),
    "Survival exponent α": (
        "1/γ. The chance of exceeding x falls like x to the power −α, so a smaller α is a heavier "
        "tail. The exponent of the density is 1 + α."
    ),
    "k": (
        "The number of largest values that are taken as the tail. The next largest is the "
        "threshold. A small k gives a noisy estimate, and a large k a biased one."
    ),
    "Value at Risk": (
        "A quantile: the 99.9% Value at Risk is exceeded by 1 observation in 1,000. "
        "All observations count, not only the positive ones."
    ),
    "Expected shortfall": "The mean of the values beyond the Value at Risk.",
    "Return level": "The value that is exceeded on average once in the given number of years.",
    "Chance of exceeding": "The probability that one observation is above the given value.",
    "Confidence": "How often intervals made in this way are meant to hold the true value.",
    "Textbook interval": (
        "The interval from a named estimator's asymptotic variance. It ignores bias and the "
        "choice of k, so it misses more often than it says. The automatic answer allows for both."
    ),
    "Second-order ρ and β": (
        "How the tail departs from a pure power law: ρ says how fast the departure dies away, and "
        "β how large it is. The reduced-bias estimators use them to remove Hill's bias."
    ),
    "τ": "A tuning constant of the estimator of ρ. 0 suits ρ above −1, and 1 suits ρ below.",
    "Extremal index": (
        "1 if large values come one at a time, and less if they come in clusters: "
        "about 1 over the mean size of a cluster."
    ),
    "Scale C": "The constant for which the value exceeded with chance p approaches C p^−γ.",
    "Longest run": "The longest stretch of k over which a path, once rounded, stays the same.",
    "Returns": (
        "Relative changes from one price to the next, in date order. Use them for prices and "
        "exchange rates, and not for claims or flows."
    ),
    "Tail": (
        "Which extremes matter: the largest values, the smallest (shown as positive sizes, as "
        "losses are), or the largest in either direction."
    ),
    "Seed": "Fixes the random numbers, so that the same settings give the same result.",
}
