"""What the notebooks and `compare` show and save: figures, tables, the claims ledger and the HTML report."""
