"""The forecasting methods.

A model holds settings only. Its `fit` returns an object with the verbs of `base.Fit`.
"""
