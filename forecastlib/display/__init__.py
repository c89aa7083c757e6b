"""How a fit shows itself: as text, as tables and as plots."""
