"""The plots of one task: claims, floods or markets. A module lists its own in `PLOTS`."""
