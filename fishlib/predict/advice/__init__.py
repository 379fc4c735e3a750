"""Catch options and reference points (chapters 04 and 17)."""
