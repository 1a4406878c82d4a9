"""The settings of the built-in sources and destinations.

Each class imports its adapter only when asked for one: the network libraries are slow to load.
"""

import os
from collections.abc import Sequence
from pathlib import PurePath, PurePosixPath
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from adapters.addresses import MailAddress
from adapters.endpoint import DestinationSettings, SitePath, SourceSettings
from adapters.filesystem import FileSystem
from adapters.folder_destination import DirectDestination, RenamingDestination, split_at_party
from adapters.folder_source import FolderSource
from adapters.local import LocalFiles
from adapters.port import Destination, Source
from adapters.server_settings import MailServerSettings, Port, SftpServerSettings

Suffix = Annotated[str, Field(pattern=r"^[A-Za-z0-9._-]+$")]
Kinds = Annotated[tuple[str, ...], Field(description="The kinds allowed from here.")]


class _FileSourceSettings(SourceSettings):
    path: PurePath | str
    quiet_seconds: float = Field(
        2, ge=0, le=3600, description="How long a file must stay unchanged before it is taken."
    )
    marker_suffix: Suffix | None = Field(
        None, description="With `.ok`, a.csv is taken only once a.csv.ok stands beside it."
    )

    @model_validator(mode="after")
    def _party_is_known(self) -> Self:
        if "{party}" in str(self.path) and not self.party:
            raise ValueError("a source's path may hold {party} only if `party` is set")
        return self

    @property
    def _folder(self) -> str:
        return str(self.path).replace("{party}", self.party or "")

    def _source_on(self, files: FileSystem, max_bytes: int) -> Source:
        return FolderSource(
            files,
            self.address,
            max_bytes=max_bytes,
            quiet_seconds=self.quiet_seconds,
            marker_suffix=self.marker_suffix,
        )


class FolderSourceSettings(_FileSourceSettings):
    """Takes files from a folder on this machine."""

    type: Literal["folder"] = Field("folder", description="Which adapter to use.")
    path: SitePath = Field(description="The folder to watch. It must exist.")
    poll_seconds: float = Field(0.5, gt=0, description="How often the service looks.")

    @property
    def address(self) -> str:
        return self._folder

    @property
    def network_host(self) -> None:
        return None

    def local_problems(self) -> list[str]:
        return [] if os.path.isdir(self._folder) else [f"The folder {self._folder} is missing."]

    def source(self, *, max_bytes: int, neighbours: Sequence[SourceSettings] = ()) -> Source:
        return self._source_on(LocalFiles(self._folder), max_bytes)


class SftpSourceSettings(SftpServerSettings, _FileSourceSettings):
    """Takes files from a folder on an SFTP server."""

    type: Literal["sftp"] = Field("sftp", description="Which adapter to use.")
    path: str = Field(min_length=1, description="The folder to watch, on the server.")
    accepts: Kinds

    @property
    def address(self) -> str:
        return self._url(self._folder)

    def source(self, *, max_bytes: int, neighbours: Sequence[SourceSettings] = ()) -> Source:
        from adapters.sftp import RemoteFiles

        return self._source_on(RemoteFiles(self, self._folder), max_bytes)


class ImapSourceSettings(MailServerSettings, SourceSettings):
    """Takes mail and its attachments from an IMAP mailbox, and leaves the mailbox as it is."""

    PORTS: ClassVar[dict[str, int]] = {"implicit": 993, "starttls": 143}

    type: Literal["imap"] = Field("imap", description="Which adapter to use.")
    port: Port = Field(993, description="993 by default, or 143 with starttls.")
    tls: Literal["implicit", "starttls"] = Field("implicit", description="How TLS begins.")
    user: str = Field(pattern=r"^[ -~]+$", description="The name to log in with.")
    mailbox: str = Field("INBOX", min_length=1, description="The mail folder to read.")
    accepts: Kinds
    senders: tuple[MailAddress, ...] = Field(
        min_length=1, description="The From addresses allowed, in any letter case."
    )
    verify_sender: bool = Field(
        True, description="Trust only mail that our own server marks as authenticated."
    )
    authserv_id: str | None = Field(
        None,
        description="Our server's name in its Authentication-Results header. By default `host`; "
        "empty for Microsoft 365, which writes none.",
    )

    @model_validator(mode="after")
    def _can_log_in(self) -> Self:
        if not (self.password or self.oauth2):
            raise ValueError("give password or oauth2")
        return self

    @property
    def address(self) -> str:
        return f"imap://{self.user}@{self.host}:{self.port}/{self.mailbox}"

    @property
    def mailbox_identity(self) -> str:
        """The same for every source that watches this mailbox, through whichever port."""
        mailbox = "INBOX" if self.mailbox.upper() == "INBOX" else self.mailbox
        return f"{self.user.lower()}@{self.host.lower()}/{mailbox}"

    def source(self, *, max_bytes: int, neighbours: Sequence[SourceSettings] = ()) -> Source:
        from adapters.imap import ImapSource

        watchers = [
            other
            for other in (*neighbours, self)
            if isinstance(other, ImapSourceSettings)
            and other.mailbox_identity == self.mailbox_identity
        ]
        return ImapSource(self, watchers, max_bytes)


class _FileDestinationSettings(DestinationSettings):
    partner_removes_temporary_files: bool = Field(
        False,
        description="Set it if the partner may take or delete our `.part` files. A delivery "
        "that a crash interrupts is then uncertain whenever its temporary file is gone.",
    )
    marker_suffix: Suffix | None = Field(
        None,
        description="For a server that allows no rename. With `.ok`, a.xml is written under its "
        "own name, and then the empty a.xml.ok, for which the partner must wait.",
    )

    def _destination_on(self, files: FileSystem, subfolder: str) -> Destination:
        if self.marker_suffix:
            return DirectDestination(files, subfolder, self.marker_suffix)
        return RenamingDestination(
            files, subfolder, partner_removes_temporary_files=self.partner_removes_temporary_files
        )


class _LocalDestinationSettings(DestinationSettings):
    path: SitePath = Field(description="The folder, made when needed. It may hold `{party}`.")

    @property
    def address(self) -> str:
        return str(self.path)

    @property
    def network_host(self) -> None:
        return None


class FolderDestinationSettings(_LocalDestinationSettings, _FileDestinationSettings):
    """Puts files into a folder on this machine."""

    type: Literal["folder"] = Field("folder", description="Which adapter to use.")

    def destination(self) -> Destination:
        root, subfolder = split_at_party(self.path)
        return self._destination_on(LocalFiles(root), subfolder)


class SftpDestinationSettings(SftpServerSettings, _FileDestinationSettings):
    """Puts files into a folder on an SFTP server."""

    type: Literal["sftp"] = Field("sftp", description="Which adapter to use.")
    path: str = Field(
        min_length=1,
        description="The folder on the server. From `{party}` on, it is made when needed.",
    )
    channels: int | None = Field(
        None,
        ge=1,
        le=8,
        description="How many channels share a large batch: 4, or 1 where `open_files` is set.",
    )

    @property
    def address(self) -> str:
        return self._url(self.path)

    def destination(self) -> Destination:
        from adapters.sftp import RemoteFiles

        root, subfolder = split_at_party(PurePosixPath(self.path))
        # Whoever has set `open_files` has a server with a limit, which may span its channels.
        channels = self.channels or (1 if "open_files" in self.model_fields_set else 4)
        return self._destination_on(RemoteFiles(self, root, channels), subfolder)


class _MailDestinationSettings(DestinationSettings):
    sender: MailAddress = Field(description="The From address.")
    recipients: tuple[MailAddress, ...] = Field(
        (), description="Who gets the mail. By default the party's address, or the staff's."
    )

    @property
    def needs_recipients(self) -> bool:
        return not self.recipients


class SmtpDestinationSettings(MailServerSettings, _MailDestinationSettings):
    """Sends each file as a mail."""

    PORTS: ClassVar[dict[str, int]] = {"implicit": 465, "starttls": 587}

    type: Literal["smtp"] = Field("smtp", description="Which adapter to use.")
    port: Port = Field(587, description="587 by default, or 465 with implicit TLS.")
    tls: Literal["implicit", "starttls"] = Field("starttls", description="How TLS begins.")
    user: str | None = Field(None, description="The name to log in with, if the server wants one.")

    @model_validator(mode="after")
    def _login_is_whole(self) -> Self:
        if bool(self.user) != bool(self.password or self.oauth2):
            raise ValueError("give both user and password, or neither; oauth2 counts as a password")
        return self

    @property
    def address(self) -> str:
        return f"smtp://{self.host}:{self.port}"

    def destination(self) -> Destination:
        from adapters.smtp import SmtpDestination

        return SmtpDestination(self)


class EmlDestinationSettings(_LocalDestinationSettings, _MailDestinationSettings):
    """Writes the mail that SMTP would send into a folder, as an .eml file."""

    type: Literal["eml"] = Field("eml", description="Which adapter to use.")

    def destination(self) -> Destination:
        from adapters.eml import EmlDestination

        root, subfolder = split_at_party(self.path)
        folder = RenamingDestination(LocalFiles(root), subfolder)
        return EmlDestination(folder, self.sender, self.recipients)
