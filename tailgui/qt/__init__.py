"""The desktop window: its frame, menus and documents. The work itself is in `tailgui.session`."""
