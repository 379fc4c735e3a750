"""Exercises, assignments and their marking."""
