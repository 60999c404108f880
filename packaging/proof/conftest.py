"""The proof of the standalone program: `python3 run.py test packaging/proof`, after a build."""

import shutil

import pytest
from expected import ROWS
from standalone import DIST, Standalone, private_mounts

from table_files import write_xlsx


def pytest_terminal_summary(terminalreporter):
    if not private_mounts():
        terminalreporter.write_line(
            "A weaker proof: this system allows no private mounts, so Python was within reach."
        )


@pytest.fixture(scope="session")
def archive():
    archives = [each for each in DIST.glob("tailgui-*") if "-app." not in each.name]
    assert len(archives) == 1, f"{DIST} must hold one archive; run python3 packaging/build.py."
    return archives[0]


@pytest.fixture(scope="session")
def bundle(archive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked") / "Mes téléchargements"
    shutil.unpack_archive(archive, folder)
    yield folder / "tailgui"
    shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture
def program(bundle, tmp_path_factory, tmp_path):
    """In a new folder that holds claims.xlsx, for a user who has never run it."""
    write_xlsx(tmp_path / "claims.xlsx", {"Claims": ROWS})
    return Standalone(bundle, tmp_path_factory.mktemp("home"), tmp_path)
