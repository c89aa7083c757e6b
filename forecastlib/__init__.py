"""ARIMA, backpropagation, RBF networks and their hybrids, as five Indonesian theses used them."""

import lazy_loader

__version__ = "0.1.0"

# The names are listed in __init__.pyi. Each is imported on first use, so that this import does not wait for numba.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
