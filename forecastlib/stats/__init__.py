"""Transforms, identification, residual checks and accuracy measures.

Nothing here knows about models.
"""
