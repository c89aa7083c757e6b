"""The bundled panels: many series like each thesis's."""

import pandas as pd

from forecastlib.argument_checks import one_of
from forecastlib.series.datasets import HOME

# Each has its frequency: daily, monthly or yearly.
PANELS = {
    "country_inflation": "M",
    "euro_rates": "D",
    "java_rainfall": "M",
    "zonal_temperature": "Y",
}


def load_panel(name: str) -> pd.DataFrame:
    """A bundled panel, with a row for each date and a column for each series.

    A wrong name lists the right ones.

    >>> load_panel("zonal_temperature").shape
    (146, 8)
    """
    one_of("The name of a panel", name, PANELS)
    path = HOME / "data" / "panels" / f"{name}.csv"
    table = pd.read_csv(path, index_col="date", dtype={"date": str})
    table.index = pd.PeriodIndex(table.index, freq=PANELS[name])
    return table.astype(float)
