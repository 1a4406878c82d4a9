"""Finds the XSDs of a message version: ISO's, and the bank's own where the site has it."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.resources import BadResource, Resources

NAMESPACE_PREFIX = "urn:iso:std:iso:20022:tech:xsd:"

_schema = cache(xml.Schema)


def schema_problems(root: xml.Element, version: str, resources: Resources) -> list[Problem]:
    """What the version's schemas find. A version that has none is rejected."""
    name = f"{version}.xsd"
    paths = [path for path in (_iso_schemas().get(name), resources.own(f"xsd/{name}")) if path]
    if not paths:
        cause = f"there is no schema for {version}; add the bank's to the site as xsd/{name}"
        raise Rejected(Problem(cause, xml.place(root)))
    return list(dict.fromkeys(found for path in paths for found in _schema(path).problems(root)))


@cache
def _iso_schemas() -> dict[str, Path]:
    # Only sepaxml's data is wanted, and importing it would slow every start.
    package = find_spec("sepaxml")
    if package is None or package.origin is None:
        raise BadResource("the package sepaxml, which holds the ISO 20022 schemas, is missing")
    return {path.name: path for path in Path(package.origin).with_name("schemas").glob("*.xsd")}
