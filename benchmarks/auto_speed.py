"""The time of an automatic fit, warnings included, against the sort, log and cumsum floor."""

import numpy as np
from timing import best_time, floor_time, frechet, print_table

import tailcore

N = 1_000_000


def main() -> None:
    continuous = frechet(N)
    signs = np.random.default_rng(2).choice([-1, 1], N)
    samples = {
        "Fréchet": continuous,
        "half of them negative": continuous * signs,
        "rounded to whole numbers": np.round(continuous),
        "sorted": np.sort(continuous),
    }
    floor = floor_time(continuous)
    times = ((name, best_time(lambda x=x: tailcore.fit(x))) for name, x in samples.items())
    print_table(
        [f"{N:,} values", "seconds", "times the floor (target 10)"],
        ([name, f"{seconds:.3f}", f"{seconds / floor:.1f}"] for name, seconds in times),
    )


if __name__ == "__main__":
    main()
