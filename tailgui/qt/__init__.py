"""The desktop window. Views only: the state is in `tailgui.analysis`."""
