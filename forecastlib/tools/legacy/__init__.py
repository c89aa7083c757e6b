"""What only the notebooks, scripts and pickles of earlier releases need.

Nothing new should use it.
"""
