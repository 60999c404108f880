"""Whole-path kernels: pure functions on sorted one-dimensional arrays, in numpy alone."""
