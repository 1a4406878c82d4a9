"""Holds a document to the official schema for its root, with none of the gateway's code."""

from functools import cache

from lxml import etree

ISO_20022 = "urn:iso:std:iso:20022:tech:xsd:"
UBL = "urn:oasis:names:specification:ubl:schema:xsd:"
BY_ROOT = {
    "ScheduleMessage": "entsoe/ess/schedule-document-v3r1.xsd",
    f"{{{UBL}Invoice-2}}Invoice": "ubl-2.1/maindoc/UBL-Invoice-2.1.xsd",
    f"{{{UBL}CreditNote-2}}CreditNote": "ubl-2.1/maindoc/UBL-CreditNote-2.1.xsd",
}


def assert_valid(shared, data: bytes) -> None:
    found = errors(shared, data)
    assert not found, "\n".join(found)


def errors(shared, data: bytes) -> list[str]:
    root = etree.fromstring(data, etree.XMLParser(resolve_entities=False))
    schema = _schema(shared / "schemas", root.tag)
    schema.validate(root)
    return [f"line {error.line}: {error.message}" for error in schema.error_log]


@cache
def _schema(schemas, tag):
    namespace = etree.QName(tag).namespace or ""
    if tag in BY_ROOT:
        paths = [schemas / BY_ROOT[tag]]
    elif namespace.startswith(ISO_20022):
        paths = list(schemas.glob(f"iso20022/{namespace.removeprefix(ISO_20022)}.xsd"))
    else:
        cim = schemas.glob("entsoe/cim/iec*.xsd")
        paths = [p for p in cim if etree.parse(p).getroot().get("targetNamespace") == namespace]
    assert paths, f"no official schema has the root {tag}"
    return etree.XMLSchema(etree.parse(paths[0]))
