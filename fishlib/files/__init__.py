"""Stocks on disk."""
