import os
import sys

import pytest


@pytest.fixture(scope="session", autouse=True)
def display(tmp_path_factory):
    """Without a display Qt draws off screen, except in CI. The user's folders stay untouched."""
    with pytest.MonkeyPatch.context() as patch:
        for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME"):
            patch.setenv(name, str(tmp_path_factory.mktemp("home")))
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            if os.environ.get("CI") == "true":
                pytest.fail("There is no display; run the tests under xvfb-run")
            patch.setenv("QT_QPA_PLATFORM", "offscreen")
        yield


@pytest.fixture
def launch(display, qapp, qtbot, tmp_path):
    """Opens a window. All those of one test share their preferences."""
    from window_driver import Driver

    drivers = []

    def open_window(**options):
        drivers.append(Driver(tmp_path / "preferences", **options))
        return drivers[-1]

    yield open_window
    for driver in drivers:
        driver.quit()
    # Off screen, Qt frees a copied table after Python has ended, and crashes.
    if qapp.platformName() == "offscreen":
        qapp.clipboard().clear()


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture
def danish(user):
    user.click("Danish fire claims")
    return user


@pytest.fixture
def claims_file(tmp_path):
    """The Danish claims as a continental spreadsheet saves them, with a title and a total."""
    from example_series import SERIES

    claims = SERIES["danish_fire"]
    rows = [f"{claim!r};{2 * claim**0.5!r}" for claim in claims.tolist()]
    total = f"{claims.sum():.6f};{2 * (claims**0.5).sum():.6f};Total"
    lines = ["Brandskader", "", "Skade;Rod;Note", *(f"{row};" for row in rows), total]
    path = tmp_path / "skader.csv"
    path.write_text("\r\n".join(lines).replace(".", ","), encoding="utf-8")
    return path
