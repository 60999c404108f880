"""The researcher's tools: paths, second order, simulation and the papers' maps."""
