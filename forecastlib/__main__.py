"""`python -m forecastlib`, for when the `forecastlib` command is not on the path."""

import sys

from forecastlib.tools.cli import main

if __name__ == "__main__":
    sys.exit(main())
