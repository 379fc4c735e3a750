"""What the methods that are tuned to surveys share (chapters 10, 11 and 16)."""
