"""Every public function and class shows how it is used. pytest runs the examples themselves."""

import importlib
import re

import pytest

from public_surface import MODULES


@pytest.mark.parametrize("module", MODULES)
def test_each_public_function_and_class_has_an_example(module):
    package = importlib.import_module(module)
    public = {name: getattr(package, name) for name in package.__all__}
    lacking = [
        name
        for name, each in public.items()
        if callable(each) and not re.search(r"(?s)Examples\s+-{8}\n.*>>>", each.__doc__ or "")
    ]
    assert lacking == []
