"""The parts of `compare`'s report, laid out like the results chapter of a thesis."""
