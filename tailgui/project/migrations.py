"""What the settings of an earlier format version must become, to give the numbers that they did."""

from dataclasses import replace

from tailgui.settings import Settings, declared

# The automatic method of version 1 lives on under another name.
_RENAMED = {"auto": "power_law"}


def from_version_1(settings: Settings) -> Settings:
    known = declared(Settings).values()
    changes = {each.name: each.in_version_1 for each in known if each.in_version_1 != each.default}
    if settings.k is None and settings.method in _RENAMED:
        changes |= {"method": _RENAMED[settings.method], "earlier_auto": True}
    return replace(settings, **changes)
