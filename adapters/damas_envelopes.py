"""Writes the SOAP requests that DAMAS takes, and reads its replies."""

import re
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from lxml import etree
from lxml.builder import ElementMaker

from adapters.damas_settings import DamasSettings

Element = etree._Element

_SOAP = "http://www.w3.org/2003/05/soap-envelope"
_WSS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss"
_SECURITY = f"{_WSS}-wssecurity-secext-1.0.xsd"
_UTILITY = f"{_WSS}-wssecurity-utility-1.0.xsd"
_PASSWORD_TEXT = f"{_WSS}-username-token-profile-1.0#PasswordText"
_VALIDITY = timedelta(hours=1)
_NO_REQUEST_ID = "-1"
_DECLARATION = re.compile(r"\A<\?xml\s[^>]*\?>\s*")


class Unreadable(Exception):
    """Says why, and quotes nothing of the bytes."""


@dataclass(frozen=True)
class Request:
    content_type: str
    body: bytes = field(repr=False)


@dataclass(frozen=True)
class Fault:
    code: str
    reason: str

    @property
    def is_refusal(self) -> bool:
        """Whether SOAP 1.2 lays it on the request. `Receiver` may come after part of the work."""
        return self.code in ("Sender", "MustUnderstand", "VersionMismatch", "DataEncodingUnknown")


@dataclass(frozen=True)
class Output:
    request_id: str | None
    state: str
    description: str
    document: bytes | None


def parse(content: bytes) -> Element:
    parser = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True)
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise Unreadable(f"it is not well-formed XML (line {error.lineno})") from None
    if root.getroottree().docinfo.doctype:
        raise Unreadable("it has a DOCTYPE, which SOAP forbids")
    return root


class Envelopes:
    """Writes the requests of one user."""

    def __init__(self, settings: DamasSettings, password: str) -> None:
        self._settings = settings
        self._password = password
        # No default namespace: an ESS document has none, and would fall into it.
        self._damas = ElementMaker(namespace=settings.namespace, nsmap={"d": settings.namespace})

    def submission(self, document: Element, now: datetime) -> Request:
        settings, damas = self._settings, self._damas
        as_text = settings.document_as == "text"
        parameter = damas(
            settings.parameter_element,
            etree.tostring(document, encoding="unicode") if as_text else document,
            Name=settings.parameter_name,
        )
        polling = settings.mode == "polling"
        operation = settings.submit_operation if polling else settings.run_operation
        argument = damas.Input(damas.FID(settings.flow), damas.Parameters(parameter))
        return self._request(operation, argument, now)

    def poll(self, request_id: str, now: datetime) -> Request:
        argument = self._damas(self._settings.poll_element, request_id)
        return self._request(self._settings.poll_operation, argument, now)

    def _request(self, operation: str, argument: Element, now: datetime) -> Request:
        soap = ElementMaker(namespace=_SOAP, nsmap={"s": _SOAP, "sec": _SECURITY, "u": _UTILITY})
        envelope = soap.Envelope(
            soap.Header(self._security(now)), soap.Body(self._damas(operation, argument))
        )
        action = self._settings.action_for(operation)
        return Request(
            f'application/soap+xml;charset=UTF-8;action="{action}"',
            etree.tostring(envelope, encoding="UTF-8", xml_declaration=True),
        )

    def _security(self, now: datetime) -> Element:
        security, utility = ElementMaker(namespace=_SECURITY), ElementMaker(namespace=_UTILITY)
        return security.Security(
            {f"{{{_SOAP}}}mustUnderstand": "true"},
            security.UsernameToken(
                {f"{{{_UTILITY}}}Id": "token"},
                security.Username(self._settings.user),
                security.Password(self._password, Type=_PASSWORD_TEXT),
            ),
            utility.Timestamp(
                {f"{{{_UTILITY}}}Id": "time"},
                utility.Created(_instant(now)),
                utility.Expires(_instant(now + _VALIDITY)),
            ),
        )


def read_reply(content: bytes) -> Fault | Output:
    """Reads by local name, since the service's own namespace is not confirmed."""
    body = parse(content).find(f"{{{_SOAP}}}Body")
    if body is None:
        raise Unreadable("it is not a SOAP 1.2 envelope")
    if (fault := body.find("{*}Fault")) is not None:
        code = _text(fault, "{*}Code/{*}Value").rpartition(":")[2]
        return Fault(code, _text(fault, "{*}Reason/{*}Text"))
    outputs = body.findall("*/{*}Output")
    if len(outputs) != 1:
        raise Unreadable("it holds neither a fault nor a single Output")
    (output,) = outputs
    request_id = _text(output, "{*}RQID")
    return Output(
        request_id=None if request_id in ("", _NO_REQUEST_ID) else request_id,
        state=_text(output, "{*}RQState/{*}Code"),
        description=_text(output, "{*}RQState/{*}Description"),
        document=_document_in(output.find("{*}Result")),
    )


def _document_in(result: Element | None) -> bytes | None:
    if result is None:
        return None
    if children := result.findall("*"):
        # Several are passed on together, for a person to see, rather than one chosen.
        # The copy sheds the envelope's namespace declarations.
        document = deepcopy(children[0] if len(children) == 1 else result)
        return etree.tostring(document, encoding="UTF-8", xml_declaration=True, with_tail=False)
    # An escaped document is already decoded, so the encoding that it declares no longer holds.
    text = _DECLARATION.sub("", _text(result, "."))
    return text.encode() if text.startswith("<") else None


def _text(parent: Element, path: str) -> str:
    return (parent.findtext(path) or "").strip()


def _instant(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
