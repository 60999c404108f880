"""y_t = x_t + b y_(t-1), for many series at once and without a loop over the days."""

import numpy as np

from tailcore._base.arrays import Floats

# A block of days is one matrix product, and only the blocks' ends are carried on.
_BLOCK = 16
_APART = np.arange(_BLOCK) - np.arange(_BLOCK)[:, None]
_POWER = np.where(_APART >= 0, _APART, _BLOCK + 1)


def padded_length(days: int) -> int:
    """The number of days, rounded up to the whole blocks that `linear_recurrence` takes."""
    return -(-days // _BLOCK) * _BLOCK


def linear_recurrence(x: Floats, b: Floats) -> Floats:
    """Solve y_t = x_t + b y_(t-1) along the last axis, by a blocked prefix scan.

    Within a block of days the solution is one product with a triangular matrix of powers of b. The
    blocks' ends obey the same recurrence with b^16, and are solved by recursion. x is overwritten,
    and b has an entry for each x[i].
    """
    powers = np.ones((b.size, _BLOCK + 2), x.dtype)
    powers[:, 1:] = b[:, None]
    np.cumprod(powers, axis=1, out=powers)
    powers[:, -1] = 0
    # Subnormal numbers are a hundred times slower.
    powers[powers < np.finfo(x.dtype).tiny ** 0.5] = 0
    count = x.shape[-1] // _BLOCK
    blocks = x.reshape(b.size, -1, _BLOCK)
    if count > 1:
        last = np.ascontiguousarray(powers[:, _BLOCK - 1 :: -1, None])
        own = (blocks @ last).reshape(b.size, -1, count)
        ends = np.zeros((*own.shape[:2], padded_length(count)), x.dtype)
        ends[..., 1:count] = own[..., :-1] * b[:, None, None]
        blocks[..., 0] += linear_recurrence(ends, powers[:, _BLOCK])[..., :count].reshape(
            b.size, -1
        )
    return (blocks @ powers.take(_POWER, axis=1)).reshape(x.shape)
