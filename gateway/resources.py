"""Finds schemas, mappings and examples: the site's own copy first, then the one that we ship."""

from dataclasses import dataclass
from pathlib import Path
from string import Template

_PACKAGE = Path(__file__).parent

# A wheel carries the files inside the package; a checkout has them at its top level.
SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent


@dataclass(frozen=True)
class Resources:
    """The data files of one site, or only the shipped ones where there is no site."""

    site: Path | None = None

    def own(self, name: str) -> Path | None:
        """The site's own file at this relative path, such as `mappings/brps.toml`, if any."""
        if self.site is None or not (path := self.site / name).is_file():
            return None
        return None if self.site.resolve() == SHIPPED.resolve() else path

    def template(self, name: str) -> Template:
        """A text under mappings/, with `$fields` to fill in."""
        path = self.own(f"mappings/{name}") or SHIPPED / "mappings" / name
        return Template(path.read_text("utf-8-sig", "replace"))


class BadResource(Exception):
    """A schema or mapping of the site cannot be used. The fault is not the incoming file's."""
