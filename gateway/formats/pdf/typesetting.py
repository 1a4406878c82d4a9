"""Turns a template under mappings/ and its data into a PDF, with Typst."""

import json
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gateway.formats import site_files
from gateway.formats.pdf.notation import printed
from gateway.resources import SHIPPED, BadResource, Resources

if TYPE_CHECKING:
    import typst

_SHIPPED = SHIPPED / "mappings"

# The one namespace from which Typst downloads. It has no switch that turns this off.
_ONLINE_PACKAGES = "@preview/"


def typeset(template: str, data: object, resources: Resources) -> bytes:
    """Raises BadResource if a template cannot be used."""
    import typst

    own = own_templates(resources)
    paths = {path.name: path for path in _SHIPPED.glob("*.typ")} | own
    files: Any = {name: _source(path) for name, path in paths.items()}
    files["main.typ"] = f'#include "{template}"'.encode()
    # As a file, not in sys.inputs: new inputs would void all that Typst has cached.
    files["data.json"] = json.dumps(printed(data)).encode()
    root = resources.site / "mappings" if resources.site and own else _SHIPPED
    # A compiler is cheap and serves one thread. The fonts and Typst's caches are shared by all.
    # It gets its files at once: an empty one uses up one of the process's 65,535 file ids for good.
    compiler = typst.Compiler(files, root=root, font_paths=_fonts())
    try:
        # The fixed timestamp keeps the clock out, whatever a site's template asks for.
        pdf = compiler.compile(timestamp=0, pdf_tags=False)
    except typst.TypstError as error:
        raise BadResource(f"{root / template} does not compile:\n{error.diagnostic}") from None
    assert isinstance(pdf, bytes)
    return pdf


def own_templates(resources: Resources) -> dict[str, Path]:
    """The site's Typst files, by their paths within its mappings/."""
    if resources.site is None:
        return {}
    folder = resources.site / "mappings"
    names = (path.relative_to(folder).as_posix() for path in folder.rglob("*.typ"))
    return {name: path for name in names if (path := resources.own(f"mappings/{name}"))}


def _source(path: Path) -> bytes:
    text = site_files.read_text(path)
    if _ONLINE_PACKAGES in text:
        raise BadResource(f"{path}: packages are not downloaded; copy the files into mappings/")
    return text.encode()


@cache
def _fonts() -> "typst.Fonts":
    """Only those inside Typst, so that every machine prints the same."""
    import typst

    return typst.Fonts(include_system_fonts=False)
