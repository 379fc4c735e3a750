"""From the present state of a stock to its possible futures."""
