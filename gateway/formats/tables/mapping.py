"""Loads mappings/<kind>.toml: the shipped names and keywords, with the site's laid over them."""

import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from gateway.formats.site_files import read_text
from gateway.formats.tables import notation
from gateway.formats.tables.cells import folded
from gateway.formats.tables.table import Column
from gateway.resources import SHIPPED, BadResource, Resources

_KEYS = ("decimal_mark", "date_order", "never_with", "columns", "values", "constants")
_DECIMAL_MARKS = {".": notation.POINT, ",": notation.COMMA}
_DATE_ORDERS = {"day-first": notation.DAY_FIRST, "month-first": notation.MONTH_FIRST}
_STANDARD = notation.standard("a mapping")


@dataclass(frozen=True)
class TableMapping:
    """Spellings are kept folded. `preferred` are the headings that the site itself gave."""

    headings: Mapping[str, str]
    preferred: frozenset[str] = frozenset()
    never_with: frozenset[str] = frozenset()
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    constants: Mapping[str, object] = field(default_factory=dict)
    decimal_mark: str | None = None
    date_order: str | None = None


def load(kind: str, columns: tuple[Column, ...], resources: Resources) -> TableMapping:
    path = resources.own(f"mappings/{kind}.toml")
    if path is None:
        return _shipped(kind, columns)
    # Read each time, so that a mended mapping counts without a restart.
    return _with_site(kind, columns, path, read_text(path))


@lru_cache
def _shipped(kind: str, columns: tuple[Column, ...]) -> TableMapping:
    path = SHIPPED / "mappings" / f"{kind}.toml"
    own_names = TableMapping({folded(column.name): column.name for column in columns})
    return replace(_overlaid(own_names, columns, path, read_text(path)), preferred=frozenset())


@lru_cache
def _with_site(kind: str, columns: tuple[Column, ...], path: Path, text: str) -> TableMapping:
    return _overlaid(_shipped(kind, columns), columns, path, text)


def _overlaid(
    base: TableMapping, columns: tuple[Column, ...], path: Path, text: str
) -> TableMapping:
    by_name = {column.name: column for column in columns}
    try:
        toml = _section(tomllib.loads(text), "the file", _KEYS)
        headings = _spellings(_section(toml.get("columns", {}), "[columns]", by_name))
        values = dict(base.values)
        for name, words in _section(toml.get("values", {}), "[values]", by_name).items():
            values[name] = {**values.get(name, {}), **_keywords(by_name[name], words)}
        constants = _section(toml.get("constants", {}), "[constants]", by_name)
        return TableMapping(
            headings={**base.headings, **headings},
            # A site that starts from a copy of our file has not thereby chosen among our names.
            preferred=frozenset(h for h, name in headings.items() if base.headings.get(h) != name),
            never_with=base.never_with.union(_texts(toml.get("never_with", []), "never_with")),
            values=values,
            constants={name: _constant(by_name[name], value) for name, value in constants.items()},
            decimal_mark=_choice(toml, "decimal_mark", _DECIMAL_MARKS),
            date_order=_choice(toml, "date_order", _DATE_ORDERS),
        )
    except ValueError as error:
        raise BadResource(f"{path}: {error}") from None


def _section(section: object, title: str, keys: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(section, dict):
        raise ValueError(f"{title} must be a table of keys and values")
    for key in section:
        if keys is not None and key not in keys:
            raise ValueError(f"{title} has the unknown key {key}; it may have: {', '.join(keys)}")
    return section


def _texts(value: object, key: str) -> list[str]:
    texts: list[Any] = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) and text.strip() for text in texts):
        raise ValueError(f"{key} must be a text or a list of texts, none of them empty")
    return [folded(text) for text in texts]


def _spellings(section: Mapping[str, object]) -> dict[str, str]:
    meanings: dict[str, str] = {}
    for meaning, texts in section.items():
        for text in _texts(texts, meaning):
            if meanings.setdefault(text, meaning) != meaning:
                raise ValueError(f"{text} is given for both {meanings[text]} and {meaning}")
    return meanings


def _keywords(column: Column, words: object) -> dict[str, str]:
    title = f"[values.{column.name}]"
    section = _section(words, title)
    for word in section:
        if not isinstance(_parsed(column, word, title), str | bool | tuple):
            raise ValueError(f"{title}: numbers and dates have no other spellings")
    return _spellings(section)


def _constant(column: Column, value: object) -> object:
    title = f"[constants] {column.name}"
    if isinstance(value, bool | float | list | dict) or not str(value).strip():
        raise ValueError(f"{title} must be a value between quotes")
    return _parsed(column, str(value).strip(), title)


def _parsed(column: Column, text: str, title: str) -> object:
    try:
        return column.type.parse(text, _STANDARD)
    except ValueError as error:
        raise ValueError(f"{title}: {error}") from None


def _choice(toml: Mapping[str, object], key: str, choices: Mapping[str, str]) -> str | None:
    if key not in toml:
        return None
    if str(toml[key]) not in choices:
        raise ValueError(f"{key} must be " + " or ".join(f'"{choice}"' for choice in choices))
    return choices[str(toml[key])]
