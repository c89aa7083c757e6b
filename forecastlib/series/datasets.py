"""The bundled series and the theses' printed figures."""

from pathlib import Path
from typing import Any

import pandas as pd

from forecastlib.argument_checks import one_of

_PACKAGE = Path(__file__).resolve().parents[1]
INSTALLED = (_PACKAGE / "bundled").is_dir()
# The folder that holds data/ and notebooks/: inside an installed package, and beside it
# in a checkout.
if INSTALLED:
    HOME = _PACKAGE / "bundled"
else:
    HOME = _PACKAGE.parent

# Each series' frequency and unit.
SERIES = {
    "banyuwangi_rainfall": ("M", "Rainfall (mm)"),
    "global_temperature_2013": ("Y", "Global mean temperature (°C)"),
    "global_temperature_2026": ("Y", "Global mean temperature (°C)"),
    "gold_price": ("D", "Gold (USD per troy ounce)"),
    "indonesian_inflation": ("M", "Inflation (% a year)"),
    "indramayu_rainfall": ("M", "Rainfall (mm)"),
    "pemalang_area_rainfall": ("M", "Rainfall (mm)"),
    "usd_idr_june_2022": ("D", "Rupiah per USD"),
}


def load(name: str) -> pd.Series:
    """A bundled series on a PeriodIndex, named after its unit.

    A wrong name lists the right ones.

    >>> fl.load("banyuwangi_rainfall").head(2).tolist()
    [263.0, 203.0]
    """
    one_of("The name of a bundled series", name, SERIES)
    frequency, unit = SERIES[name]
    table = pd.read_csv(HOME / "data" / f"{name}.csv", dtype={"date": str})
    values = table["value"].to_numpy(float)
    dates = pd.PeriodIndex(table["date"], freq=frequency)
    return pd.Series(values, dates, name=unit)


def published(name: str, **options: Any) -> pd.DataFrame:
    """A table of printed figures from `data/published`.

    Options go to `pandas.read_csv`.

    >>> fl.published("banyuwangi_ljung_box").shape
    (176, 5)
    """
    folder = HOME / "data" / "published"
    names = sorted(path.stem for path in folder.glob("*.csv"))
    one_of("The name of a published table", name, names)
    return pd.read_csv(folder / f"{name}.csv", **options)
