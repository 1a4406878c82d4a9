"""Finds the command that was asked for, and loads no more of the others than it must."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any

from typer.core import TyperGroup
from typer.main import get_group

_MODULES = (
    *("running", "console", "inspect", "convert", "status", "looking", "deciding", "upkeep"),
    *("users", "dayahead", "intraday", "bank", "month", "disputes", "capacity"),
)
"""Each has a Typer named `commands`. The help lists them in this order."""


class Commands(TyperGroup):
    def list_commands(self, ctx: object) -> list[str]:
        return [name for module in _MODULES for name in _commands_in(module)]

    def get_command(self, ctx: object, cmd_name: str) -> Any:
        for module in sorted(_MODULES, key=lambda module: module != cmd_name):
            if cmd_name not in self.commands:
                self.commands.update(_commands_in(module))
        return self.commands.get(cmd_name)


@cache
def _commands_in(module: str) -> Mapping[str, Any]:
    return get_group(import_module(f"gateway.cli.{module}").commands).commands
