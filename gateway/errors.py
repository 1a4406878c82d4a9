"""The errors that are answered in words, and after which nothing has changed."""


class SettingsError(Exception):
    """The settings, the store or the arguments are wrong, and nothing was done."""


class NotPossible(Exception):
    """The decision does not fit the state of things. Nothing was changed."""
