"""The settings that every source and destination has, whatever its type."""

from abc import abstractmethod
from collections.abc import Sequence

from pydantic import Field

from adapters.openpgp_settings import OpeningSettings, SealingSettings
from adapters.port import Destination, Source
from adapters.site_settings import Settings, SitePath

__all__ = ["DestinationSettings", "EndpointSettings", "Settings", "SitePath", "SourceSettings"]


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

    @property
    def network_hosts(self) -> tuple[str | None, ...]:
        """That host, and any other that logging in needs."""
        return (self.network_host,)

    def local_problems(self) -> list[str]:
        """What is missing on this machine, such as a key file. Opens no connection."""
        return []


class SourceSettings(EndpointSettings):
    accepts: tuple[str, ...] | None = Field(
        None, description="The kinds allowed from here. Required unless the source is a folder."
    )
    party: str | None = Field(None, description="Ties the source to one participant or BRP.")
    poll_seconds: float = Field(5, gt=0, description="How often the service looks.")
    openpgp: OpeningSettings | None = Field(
        None, description="A table of its own: the signature and encryption that files must have."
    )

    @abstractmethod
    def source(self, *, max_bytes: int, neighbours: Sequence["SourceSettings"] = ()) -> Source:
        """An adapter that is not connected yet.

        `neighbours` are all the site's sources, this one too, in the order of config.toml.
        """


class DestinationSettings(EndpointSettings):
    openpgp: SealingSettings | None = Field(
        None, description="A table of its own: how files are signed and encrypted."
    )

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

    def sealed_destination(self) -> Destination:
        """That adapter, behind whatever signing and encryption `openpgp` asks for."""
        if self.openpgp is None:
            return self.destination()

        from adapters.openpgp_sealing import SealingDestination

        return SealingDestination(self.destination(), self.openpgp)
