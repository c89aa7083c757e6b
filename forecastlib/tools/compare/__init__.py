"""`fl.compare`, and the methods that only it uses. Start at `comparison`."""
