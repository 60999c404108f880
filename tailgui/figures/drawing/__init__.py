"""What every plot is drawn with: colours, axes, ticks, lines and bands."""
