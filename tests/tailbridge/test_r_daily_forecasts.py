"""Each column of a backtest's data frame in R is what its name says."""

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import stats

from markets_series import eur_usd_losses
from r_session import run_r


def test_the_columns_of_the_normal_model(tmp_path):
    losses = eur_usd_losses()[:600]
    np.savetxt(tmp_path / "x.txt", losses, "%.17g")
    script = """
    result <- tailcore::tail_backtest(scan("x.txt", quiet = TRUE), "normal", 0.95, window = 300)
    write.csv(data.matrix(as.data.frame(result)), "days.csv", row.names = FALSE, quote = FALSE)
    """
    run_r(script, tmp_path)
    days = np.genfromtxt(tmp_path / "days.csv", delimiter=",", names=True)
    windows, z = sliding_window_view(losses[:-1], 300), stats.norm.ppf(0.95)
    mean, sigma = windows.mean(axis=1), windows.std(axis=1, ddof=1)
    assert days["loss"] == pytest.approx(losses[300:])
    assert days["value_at_risk"] == pytest.approx(mean + sigma * z)
    assert days["expected_shortfall"] == pytest.approx(mean + sigma * stats.norm.pdf(z) / 0.05)
    assert days["hit"].tolist() == (losses[300:] > mean + sigma * z).tolist()
