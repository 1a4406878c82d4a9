"""A site's own XML kind: known by its root, checked by its XSD, changed by its XSLT if any."""

import threading
from pathlib import Path
from typing import SupportsBytes, cast

from lxml import etree

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading
from gateway.resources import BadResource


class SiteFormat:
    def __init__(self, kind: str, root: str, schema: Path, transform: Path | None) -> None:
        self.reader = Reader(kind, self._match, self._read)
        """Its document is the bytes to send on."""
        self._root = root
        self._schema = xml.Schema(schema)
        self._transform = transform
        self._of_thread = threading.local()

    def compile(self) -> None:
        """Raises BadResource if the schema or the transform cannot be used."""
        self._schema.compile()
        if self._transform:
            self._xslt(self._transform)

    def _match(self, file: File) -> bool:
        return file.root is not None and file.root.tag == self._root

    def _read(self, file: File) -> Reading[bytes]:
        assert file.root is not None
        self._schema.require(file.root)
        summary: dict[str, str | int] = {"root": self._root, "children": len(file.root)}
        if self._transform is None:
            return Reading(file.data, summary)
        try:
            result = self._xslt(self._transform)(xml.parse(file.data, blanks=True))
            content = bytes(cast(SupportsBytes, result))
        except etree.XSLTApplyError as error:
            raise Rejected(Problem(f"{self._transform.name} stopped on it: {error}")) from None
        if not content.strip():
            raise Rejected(Problem(f"{self._transform.name} makes nothing of it"))
        return Reading(content, summary)

    def _xslt(self, path: Path) -> etree.XSLT:
        if not hasattr(self._of_thread, "xslt"):
            try:
                sheet = etree.parse(path, etree.XMLParser(no_network=True, resolve_entities=False))
                no_files_or_network = etree.XSLTAccessControl.DENY_ALL
                self._of_thread.xslt = etree.XSLT(sheet, access_control=no_files_or_network)
            except (OSError, etree.LxmlError) as error:
                raise BadResource(f"{path} cannot be used as XSLT 1.0: {error}") from None
        xslt: etree.XSLT = self._of_thread.xslt
        return xslt
