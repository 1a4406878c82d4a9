"""The settings that every source and destination has, whatever its type."""

from abc import abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationInfo

from adapters.port import Destination, Source


def from_site_folder(path: Path, info: ValidationInfo) -> Path:
    folder: Path = (info.context or {}).get("folder", Path.cwd())
    return folder / path.expanduser()


SitePath = Annotated[Path, AfterValidator(from_site_folder)]
"""A local path, relative to the folder that the validation context names."""


class Settings(BaseModel):
    """A table of config.toml. An unknown key is an error, and no error repeats a value."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        hide_input_in_errors=True,
        defer_build=True,
    )


class EndpointSettings(Settings):
    type: str = Field(description="Which adapter to use.")

    @property
    @abstractmethod
    def address(self) -> str:
        """Where this is, for people and for the event log. Holds no secret."""

    @property
    @abstractmethod
    def network_host(self) -> str | None:
        """The host that the adapter connects to, which a rehearsal must have on loopback."""

    def local_problems(self) -> list[str]:
        """What is missing on this machine, such as a key file. Opens no connection."""
        return []


class SourceSettings(EndpointSettings):
    accepts: tuple[str, ...] | None = Field(
        None, description="The kinds allowed from here. Required unless the source is a folder."
    )
    party: str | None = Field(None, description="Ties the source to one participant or BRP.")
    poll_seconds: float = Field(5, gt=0, description="How often the service looks.")

    @abstractmethod
    def source(self, *, max_bytes: int, neighbours: Sequence["SourceSettings"] = ()) -> Source:
        """An adapter that is not connected yet.

        `neighbours` are all the site's sources, this one too, in the order of config.toml.
        """


class DestinationSettings(EndpointSettings):
    @property
    def needs_party(self) -> bool:
        """Whether the address holds `{party}`, so that only one party's documents can go here."""
        return "{party}" in self.address

    @property
    def needs_recipients(self) -> bool:
        """Whether this sends mail, and takes its recipients from each letter."""
        return False

    @abstractmethod
    def destination(self) -> Destination:
        """An adapter that is not connected yet."""
