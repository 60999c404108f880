"""The work in a window, without Qt: its state and history, imports, and the answer so far.

The views in `qt` only show this.
"""
