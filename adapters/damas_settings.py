"""The settings of the DAMAS destination. Whatever is not confirmed about the service is one."""

from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from pydantic import Field, model_validator

from adapters.endpoint import DestinationSettings, SitePath
from adapters.limits import MIB
from adapters.passwords import PasswordReference, password_problems
from adapters.port import Destination
from adapters.server_settings import unreadable
from adapters.urls import HttpsUrl

Line = Annotated[str, Field(pattern=r"^[^\p{C}]+$")]
Uri = Annotated[str, Field(pattern=r"^[A-Za-z0-9:/._~#-]+$")]
UriTemplate = Annotated[str, Field(pattern=r"^([A-Za-z0-9:/._~#-]|\{(namespace|operation)\})+$")]
XmlName = Annotated[str, Field(pattern=r"^[A-Za-z_][A-Za-z0-9._-]*$")]


class DamasSettings(DestinationSettings):
    """Submits each XML document to one data flow of the TSO's DAMAS web service."""

    type: Literal["damas"] = Field("damas", description="Which adapter to use.")
    url: HttpsUrl = Field(description="The service's address, which must be https.")
    user: Line = Field(description="The name in the WS-Security token.")
    password: PasswordReference = Field(description="`env:NAME` or `file:PATH`.")
    flow: Line = Field(description="The data flow's identifier (`FID`), which the TSO gives.")

    ca_file: SitePath | None = Field(
        None, description="The certificates to trust, in PEM, instead of the system's."
    )
    client_certificate: SitePath | None = Field(
        None, description="Our certificate and its chain, in PEM, if the server wants one."
    )
    client_key: SitePath | None = Field(
        None, description="Its private key, unless that is in the same file."
    )
    client_key_passphrase: PasswordReference | None = Field(
        None, description="`env:NAME` or `file:PATH`, if the private key is encrypted."
    )
    timeout_seconds: float = Field(
        120, gt=0, le=3600, description="How long one call may take, up to its reply's last byte."
    )
    max_reply_bytes: int = Field(16 * MIB, gt=0, description="The longest reply that is read.")

    mode: Literal["synchronous", "polling"] = Field(
        "synchronous",
        description="Whether one call gives the result, or we submit and then poll. Unconfirmed.",
    )
    poll_seconds: float = Field(2, gt=0, le=600, description="The pause before each poll.")
    wait_seconds: float = Field(
        300, ge=0, le=3600, description="How long to poll before the delivery is uncertain."
    )

    namespace: Uri = Field(
        "http://markets.transelectrica.ro/wse",
        description="The XML namespace of the operations. Unconfirmed.",
    )
    action: UriTemplate = Field(
        "{namespace}/{operation}", description="The SOAP action of each call. Unconfirmed."
    )
    run_operation: XmlName = Field(
        "RunSynchronous", description="Takes the document in synchronous mode. Unconfirmed."
    )
    submit_operation: XmlName = Field(
        "RunAsynchronous", description="Takes the document in polling mode. Unconfirmed."
    )
    poll_operation: XmlName = Field(
        "CheckRQResult", description="Gives the state of a submitted request. Unconfirmed."
    )
    poll_element: XmlName = Field(
        "RQID", description="The element that names the request in a poll. Unconfirmed."
    )
    parameter_element: XmlName = Field(
        "XmlParam", description="The element that carries the document. Unconfirmed."
    )
    parameter_name: Line = Field("XML", description="That element's `Name`. Unconfirmed.")
    document_as: Literal["element", "text"] = Field(
        "element",
        description="Whether the document stands there as XML or as escaped text. Unconfirmed.",
    )
    completed_states: tuple[Line, ...] = Field(
        ("COMPLETED",), min_length=1, description="States of a request that has run. Unconfirmed."
    )
    pending_states: tuple[Line, ...] = Field(
        ("REGISTERED", "RUNNING"), description="States of an unfinished request. Unconfirmed."
    )
    error_states: tuple[Line, ...] = Field(
        ("ERROR",), description="States of a request that was refused, with no effect. Unconfirmed."
    )

    @model_validator(mode="after")
    def _each_state_has_one_meaning(self) -> Self:
        states = [*self.completed_states, *self.pending_states, *self.error_states]
        if len(set(states)) < len(states):
            raise ValueError("name each state only once, as completed, pending or error")
        return self

    @model_validator(mode="after")
    def _key_has_its_certificate(self) -> Self:
        if (self.client_key or self.client_key_passphrase) and not self.client_certificate:
            raise ValueError("give client_certificate with its key or passphrase")
        return self

    @model_validator(mode="after")
    def _document_stays_xml(self) -> Self:
        if self.openpgp:
            raise ValueError("DAMAS takes XML, so it cannot have an openpgp table")
        return self

    @model_validator(mode="after")
    def _polling_cannot_submit(self) -> Self:
        if self.poll_operation in (self.run_operation, self.submit_operation):
            raise ValueError("poll_operation must differ from the operations that take a document")
        return self

    @property
    def host(self) -> str:
        return urlsplit(self.url).hostname or ""

    @property
    def port(self) -> int:
        return urlsplit(self.url).port or 443

    @property
    def address(self) -> str:
        return self.url

    @property
    def network_host(self) -> str:
        return self.host

    def action_for(self, operation: str) -> str:
        return self.action.format(namespace=self.namespace.rstrip("/"), operation=operation)

    def local_problems(self) -> list[str]:
        return [
            *unreadable(CA=self.ca_file, certificate=self.client_certificate, key=self.client_key),
            *password_problems(self.password, self.client_key_passphrase),
        ]

    def destination(self) -> Destination:
        from adapters.damas import DamasDestination

        return DamasDestination(self)
