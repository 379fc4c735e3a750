"""From catches to the history of a stock."""
