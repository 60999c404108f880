import json

import pytest

from tailgui.cli import main


@pytest.fixture
def tailgui(capsys):
    def run(*arguments):
        status = main([str(each) for each in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def as_json(tailgui):
    def run(*arguments):
        status, output, errors = tailgui(*arguments, "--json")
        assert status == 0, errors
        return json.loads(output, parse_constant=pytest.fail)

    return run
