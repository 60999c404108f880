# ruff: noqa
from tailgui.figures.drawing.style import *
