"""Models as JSON, so that an audit can use the very ones that its study chose."""

import json
from collections.abc import Mapping
from typing import Any

import forecastlib as fl
from forecastlib.course.parameters import plain
from forecastlib.errors import InputError
from forecastlib.models.base import Model
from forecastlib.stats.transforms import BaseTransform, Scale

_TUPLES = ("order", "seasonal", "scale")  # JSON gives these settings back as lists


def models_to_json(models: Mapping[str, Model]) -> str:
    """Each model, and each model or transform inside it, as its kind and its settings."""
    return json.dumps(models, indent=1, default=_for_json) + "\n"


def _for_json(value: Any) -> Any:
    if isinstance(value, range) or hasattr(value, "dtype"):
        return plain(value)
    return {"kind": type(value).__name__, **vars(value)}


def models_from_json(text: str) -> dict[str, Any]:
    """The models that `models_to_json` wrote."""
    return {name: _rebuilt(entry) for name, entry in json.loads(text).items()}


def _rebuilt(entry: Any) -> Any:
    if isinstance(entry, list):
        return [_rebuilt(item) for item in entry]
    if not isinstance(entry, dict):
        return entry
    kind = _class_named(entry.pop("kind"))
    settings = {name: _rebuilt(value) for name, value in entry.items()}
    for name in _TUPLES:
        if isinstance(settings.get(name), list):
            settings[name] = tuple(settings[name])
    return kind(**settings)


def _class_named(kind: str) -> Any:
    """A model's or a transform's class. Some, such as a fitted scale, have no `fl.` name."""
    if kind in dir(fl):
        return getattr(fl, kind)
    for name in ("regression_like", "candidates", "compare"):
        getattr(fl, name)  # loads the classes of the models that these make
    classes: list[type] = [Model, BaseTransform, Scale]
    while classes:
        candidate = classes.pop()
        if candidate.__name__ == kind:
            return candidate
        classes += candidate.__subclasses__()
    raise InputError(
        f"The study saved a {kind}, which is not one of forecastlib's models or transforms. "
        "Copy its class into this notebook, above this cell."
    )
