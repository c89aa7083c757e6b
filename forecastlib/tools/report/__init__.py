"""`compare`'s report, laid out like the results chapter of a thesis. `html` puts its parts together."""
