"""Runs the notebooks, and gathers their results."""
