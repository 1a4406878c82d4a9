"""The one error that a caller of the gateway is expected to handle."""


class SettingsError(Exception):
    """The settings, the store or the arguments are wrong, and nothing was done."""
