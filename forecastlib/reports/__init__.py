"""Figures, tables, the claims ledger, the HTML report, and running the notebooks."""
