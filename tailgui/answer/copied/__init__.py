"""Copied code, which gives the numbers on screen in Python, in R and as a command.

Users' text stays text in each.
"""
