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
    """JSON with the kind and settings of each model, and of whatever is inside it."""
    return json.dumps(models, indent=1, default=_for_json) + "\n"


def _for_json(value: Any) -> Any:
    """A model, a transform, a range or an array, in a form that JSON can hold."""
    if isinstance(value, range) or hasattr(value, "dtype"):
        return plain(value)
    return {"kind": type(value).__name__, **vars(value)}


def models_from_json(text: str) -> dict[str, Any]:
    """The models that `models_to_json` wrote."""
    entries = json.loads(text)
    return {name: _rebuilt(entry) for name, entry in entries.items()}


def _rebuilt(entry: Any) -> Any:
    """The value that a JSON entry stands for. A dictionary is a model or transform."""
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
    """A model's or a transform's class.

    Some, such as a fitted scale, have no `fl.` name, and are sought among subclasses.
    """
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
        f"The study saved a {kind}, which is not one of forecastlib's models or "
        "transforms. Copy its class into this notebook, above this cell."
    )
