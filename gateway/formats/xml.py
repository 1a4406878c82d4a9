"""Parses, validates and escapes XML. No entity is expanded and no DTD is loaded."""

import hashlib
import re
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, cast

from lxml import etree

from gateway.formats.problems import Problem, Rejected
from gateway.resources import SHIPPED, BadResource

Element = etree._Element

NAMESPACE = "urn:opcom-gateway:1"
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
MAX_DEPTH = 100
LAST_COUNTED_LINE = 65535
"""Past this, libxml2 knows an element's line only if the element holds text."""

_TOO_DEEP = f"its elements are nested deeper than the limit of {MAX_DEPTH} levels"
_BELOW_LIMIT = f"boolean({'/*' * (MAX_DEPTH + 1)})"
_of_thread = threading.local()
"""A compiled XPath holds a lock while it works, so every thread has its own."""
_COMPILING = threading.Lock()
"""libxml2 sets up its built-in types, unguarded, for the first schema. A race crashes or hangs."""
_START = re.compile(rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*<")
_MISSTATED = re.compile(rb"(?i)<\?xml[^>]{1,80}encoding\s*=\s*.utf-?(16|32)")
_SPECIAL = re.compile(r'[&<>"\n\t]').search
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\t": "&#9;"}
)


class Parsed(NamedTuple):
    """A file that we wrote, with the tree that was validated."""

    content: bytes
    root: Element


def looks_like_xml(data: bytes) -> bool:
    return _START.match(data) is not None


def parse(data: bytes, *, blanks: bool = False) -> Element:
    """The root element, without comments; `blanks` keeps the white space between elements."""
    root = parse_own(data, blanks=blanks)
    if root.getroottree().docinfo.doctype and _uses_entities(root):
        raise Rejected(Problem("it uses XML entities, which the gateway never expands"))
    if not hasattr(_of_thread, "is_too_deep"):
        _of_thread.is_too_deep = etree.XPath(_BELOW_LIMIT)
    if _of_thread.is_too_deep(root):
        raise Rejected(Problem(_TOO_DEEP))
    return root


def parse_own(data: bytes, *, blanks: bool = False) -> Element:
    """For what we have just written, which has no entities and a known depth."""
    # Not `collect_ids=False`: with it, libxml2 reads an external DTD despite `load_dtd`.
    parser = etree.XMLParser(
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=not blanks,
    )
    try:
        return etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", error.msg)
        cause = _TOO_DEEP if "depth" in cause else f"this is not well-formed XML: {cause}"
        if _MISSTATED.match(data):
            cause = "it declares the encoding UTF-16 or UTF-32, and is not saved in it"
        raise Rejected(Problem(cause, f"line {error.lineno}")) from None


def _uses_entities(root: Element) -> bool:
    declared = root.getroottree().docinfo.internalDTD
    return bool(declared and declared.entities()) or next(root.iter(etree.Entity), None) is not None


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def place(element: Element) -> str:
    return _line(element.sourceline)


def _line(number: int | None) -> str:
    return f"line {number} or later" if number == LAST_COUNTED_LINE else f"line {number}"


def fingerprint(root: Element) -> str:
    """A hash that is the same whatever the encoding, indentation or order of attributes."""
    return hashlib.sha256(canonical(root)).hexdigest()


def canonical(root: Element) -> bytes:
    try:
        return etree.tostring(root, method="c14n", exclusive=True)
    except etree.C14NError:
        cause = "it has no canonical form; the name of each namespace must be an absolute URI"
        raise Rejected(Problem(cause)) from None


def escape(text: str) -> str:
    """Text fit for an element or a double-quoted attribute."""
    return text.translate(_ESCAPES) if _SPECIAL(text) else text


Check = Callable[[Element], list[Problem]]


class Schema:
    """An XSD, compiled when first used. libxml2 reads XSD 1.0; the slower xmlschema reads 1.1."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._spare: list[Check] = []
        """lxml keeps one error log per compiled schema, so each is lent to one thread at a time."""

    @classmethod
    def shipped(cls, name: str) -> "Schema":
        return cls(SHIPPED / "xsd" / name)

    def compile(self) -> None:
        self._spare.append(self._borrow())

    def problems(self, root: Element) -> list[Problem]:
        check = self._borrow()
        try:
            return check(root)
        finally:
            self._spare.append(check)

    def require(self, root: Element) -> None:
        if problems := self.problems(root):
            raise Rejected(*problems)

    def _borrow(self) -> Check:
        with suppress(IndexError):
            return self._spare.pop()
        with _COMPILING:
            return _compile(self.path)


def _compile(path: Path) -> Check:
    try:
        schema = etree.XMLSchema(etree.parse(path, etree.XMLParser(no_network=True)))
    except (OSError, etree.XMLSyntaxError) as error:
        raise BadResource(f"{path} cannot be read as a schema: {error}") from None
    except etree.XMLSchemaParseError:
        return _compile_xsd11(path)

    def check(root: Element) -> list[Problem]:
        if schema.validate(root):
            return []
        return [Problem(_plain(error.message), _line(error.line)) for error in schema.error_log]

    return check


def _compile_xsd11(path: Path) -> Check:
    import xmlschema

    try:
        schema = xmlschema.XMLSchema11(str(path), allow="local", defuse="always")
    except xmlschema.XMLSchemaException as error:
        cause = str(error).splitlines()[0]
        raise BadResource(f"{path} is not a valid schema: {cause}") from None

    def check(root: Element) -> list[Problem]:
        return [
            Problem(_plain(error.reason or error.message), _line(error.sourceline))
            for error in schema.iter_errors(cast(Any, root), use_location_hints=False)
        ]

    return check


def _plain(message: str) -> str:
    """A validator's message without the namespaces that bury its point."""
    return re.sub(r"\{(urn|https?):[^}]*\}|\[facet '\w+'\] ", "", message).strip().rstrip(".")
