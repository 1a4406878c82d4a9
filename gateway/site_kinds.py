"""The procedure for a site's own XML kinds: validate, record, transform if asked, and route."""

import hashlib
from collections.abc import Mapping
from functools import partial

from pydantic import Field

from adapters.endpoint import Settings, SitePath
from gateway.engine.documents import Document, Identity
from gateway.engine.names import kept_name
from gateway.engine.procedure import Incoming, Outgoing, Procedure
from gateway.formats.site_xml import SiteFormat


class KindSettings(Settings):
    root: str = Field(description="The root element, as `{namespace}Name`, or `Name` without one.")
    xsd: SitePath = Field(alias="schema", description="Its XSD, version 1.0 or 1.1.")
    transform: SitePath | None = Field(None, description="An XSLT 1.0 sheet, applied on the way.")


def procedure(kinds: Mapping[str, KindSettings]) -> Procedure:
    incoming = []
    for kind, settings in kinds.items():
        site_format = SiteFormat(kind, settings.root, settings.xsd, settings.transform)
        site_format.compile()
        incoming.append(Incoming(site_format.reader, forward=partial(_document, kind)))
    return Procedure(incoming, [Outgoing(kind) for kind in kinds])


def _document(kind: str, outgoing: bytes, name: str, received: bytes) -> Document:
    """We know nothing of what such a file means, so its bytes are its identity."""
    sha256 = hashlib.sha256(received).hexdigest()
    identity = Identity(kind, sha256, 1, sha256, f"a {kind} file")
    return Document(identity, kept_name(name), outgoing)
