import pytest

from tailbridge._check import child


@pytest.fixture
def only_rscript(monkeypatch):
    """It starts faster than rpy2."""
    monkeypatch.setattr(child, "find_spec", lambda name: None)
