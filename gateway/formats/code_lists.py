"""Loads a list of codes and their meanings, to which a site may add its own."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from gateway.formats import site_files
from gateway.resources import SHIPPED, BadResource, Resources


def meanings_of(mapping: str, resources: Resources) -> Mapping[str, str]:
    """The words for each code. Raises BadResource if the site's own file cannot be used."""
    # The site's file is read each time, so that a mended one counts without a restart.
    own = resources.own(mapping)
    return {**_shipped(mapping), **_load(own)} if own else _shipped(mapping)


@cache
def _shipped(mapping: str) -> Mapping[str, str]:
    return _load(SHIPPED / mapping)


def _load(path: Path) -> dict[str, str]:
    try:
        toml = tomllib.loads(site_files.read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise BadResource(f"{path}: {error}") from None
    codes = toml.pop("codes", {})
    if toml or not isinstance(codes, dict):
        raise BadResource(f"{path}: every line must stand under the heading [codes]")
    for code, meaning in codes.items():
        if not isinstance(meaning, str) or not meaning.strip():
            raise BadResource(f'{path}: {code} needs its meaning in quotes, as in {code} = "words"')
    return {code.upper(): " ".join(meaning.split()) for code, meaning in codes.items()}
