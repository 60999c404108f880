import subprocess

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from r_session import require_r
from tailbridge._wire import decode, encode

SCALARS = (
    st.none() | st.booleans() | st.integers(-(2**31) + 1, 2**31 - 1) | st.floats(allow_nan=False)
)
VALUES = st.recursive(
    SCALARS | st.text(),
    lambda inner: st.dictionaries(st.text(), inner, min_size=1, max_size=4),
)


@settings(derandomize=True, deadline=None)
@given(VALUES)
def test_values_come_back_as_they_went(value):
    assert decode(encode(value)) == value


def test_r_reads_what_we_write_and_we_read_what_r_writes(tmp_path):
    require_r()
    value = {
        "x": np.array([0.1, np.inf, -5e-324]),
        "inner": {"k": np.array([1, 2]), "flag": True, "none": None, "big": 2**40},
        "text": ["γ", '"); quit()'],
    }
    (tmp_path / "ours").write_bytes(encode(value))
    code = r"""
        value <- list(
          x = c(0.1, Inf, -2^-1074),
          inner = list(k = 1:2, flag = TRUE, none = NULL, big = 2^40),
          text = c("\u03b3", '"); quit()')
        )
        stopifnot(identical(unserialize(readBin("ours", "raw", 1e4)), value))
        value$absent <- list(NA, NA_integer_, NA_real_, NA_character_)
        writeBin(serialize(value, NULL, xdr = FALSE, version = 2), "theirs")
    """
    (tmp_path / "script.R").write_text(code)
    subprocess.run(["Rscript", "script.R"], cwd=tmp_path, check=True)
    np.testing.assert_equal(
        decode((tmp_path / "theirs").read_bytes()), value | {"absent": [np.nan] * 4}
    )


@pytest.mark.parametrize("message", [b"", b"X\n" + bytes(20), encode(np.arange(9.0))[:-1]])
def test_a_damaged_message_is_refused(message):
    with pytest.raises(ValueError, match="R"):
        decode(message)
