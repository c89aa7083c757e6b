"""The bundled panels: many series like each thesis's."""

import pandas as pd

from forecastlib.argument_checks import one_of
from forecastlib.series.datasets import HOME

PANELS = {
    "country_inflation": "M",
    "euro_rates": "D",
    "java_rainfall": "M",
    "zonal_temperature": "Y",
}


def load_panel(name: str) -> pd.DataFrame:
    """A bundled panel, with a row for each date and a column for each series. A wrong name lists the right ones.

    >>> load_panel("zonal_temperature").shape
    (146, 8)
    """
    one_of("The name of a panel", name, PANELS)
    table = pd.read_csv(
        HOME / "data" / "panels" / f"{name}.csv", index_col="date", dtype={"date": str}
    )
    return table.set_axis(pd.PeriodIndex(table.index, freq=PANELS[name])).astype(float)
