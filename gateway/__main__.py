"""The entry point of the `gateway` command. It tunes the process for a quick start."""

import gc
import os
import sys
from importlib import import_module


def main() -> None:
    tune()
    from gateway import cli

    try:
        cli.main()
    finally:
        gc.freeze()  # Or the interpreter would look through them all once more as it exits.


def tune() -> None:
    # Imports and large files make many objects and little garbage. At its usual pace the
    # collector would spend a fifth of a run looking through them.
    gc.set_threshold(1_000_000)
    # Or pydantic would search every installed package for plugins, and show them the settings.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Where structlog finds Rich it loads it, for tracebacks that we never print.
    _import_without("structlog", "rich")


def _import_without(package: str, optional: str) -> None:
    if optional not in sys.modules:
        sys.modules[optional] = None  # type: ignore[assignment]
        try:
            import_module(package)
        finally:
            del sys.modules[optional]


if __name__ == "__main__":
    main()
