# ruff: noqa
# mypy: ignore-errors
from tailgui.qt.controls.fields import Entry, Form, switch
