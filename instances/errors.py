"""What bad input raises."""


class InputError(ValueError):
    """Bad input. The message names the field, and the file and row where there is one."""


class InputWarning(UserWarning):
    """Input that was accepted with a change: a rounded number, or an ignored column."""
