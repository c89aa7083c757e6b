"""The error and the warning that forecastlib raises on purpose."""


class InputError(ValueError):
    """Something a user can put right. The message names the cause and the way out."""


class UndefinedMeasureWarning(UserWarning):
    """An accuracy measure cannot be computed for these data, so it is missing."""
