"""The Answer in plain words: its headline, its sentences, and the whole as text.

The window and the reports use the same ones.
"""
