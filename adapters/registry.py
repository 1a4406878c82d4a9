"""Finds the settings class for a `type`: built in, or named by an installed entry point."""

from collections.abc import Mapping
from typing import TypeVar

from adapters import settings
from adapters.damas_settings import DamasSettings
from adapters.endpoint import DestinationSettings, EndpointSettings, SourceSettings

SOURCES: dict[str, type[SourceSettings]] = {
    "folder": settings.FolderSourceSettings,
    "sftp": settings.SftpSourceSettings,
    "imap": settings.ImapSourceSettings,
}
DESTINATIONS: dict[str, type[DestinationSettings]] = {
    "folder": settings.FolderDestinationSettings,
    "sftp": settings.SftpDestinationSettings,
    "smtp": settings.SmtpDestinationSettings,
    "eml": settings.EmlDestinationSettings,
    "damas": DamasSettings,
}

_Settings = TypeVar("_Settings", bound=EndpointSettings)


def source_settings(type: str) -> type[SourceSettings]:
    """Raises a LookupError that names the known types."""
    return _find(type, "source", SOURCES, SourceSettings)


def destination_settings(type: str) -> type[DestinationSettings]:
    """Raises a LookupError that names the known types."""
    return _find(type, "destination", DESTINATIONS, DestinationSettings)


def _find(
    name: str, role: str, built_in: Mapping[str, type[_Settings]], base: type
) -> type[_Settings]:
    if name in built_in:
        return built_in[name]

    from importlib.metadata import entry_points

    installed = entry_points(group=f"opcom_gateway.{role}s")
    if name not in installed.names:
        known = ", ".join(sorted({*built_in, *installed.names}))
        raise LookupError(f"There is no {role} type {name!r}. The known types are {known}.")
    try:
        found: type[_Settings] = installed[name].load()
    except Exception as error:
        raise LookupError(f"The {role} type {name!r} cannot be loaded: {error}") from error
    if not (isinstance(found, type) and issubclass(found, base)):
        raise LookupError(f"{installed[name].value} is not a subclass of {base.__name__}.")
    return found
