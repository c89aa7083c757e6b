"""The errors and the warning that forecastlib raises on purpose."""


class InputError(ValueError):
    """Something a user can put right. The message names the cause and the way out."""


class OtherNameError(InputError, AttributeError):
    """A name from another library was asked of a model or a fit. The message gives ours."""


class NotWrittenError(InputError, OSError):
    """A file could not be written, so neither it nor those that go with it were changed."""


class UndefinedMeasureWarning(UserWarning):
    """An accuracy measure cannot be computed for these data, so it is missing."""
