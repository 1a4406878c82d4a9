"""What one area of work adds to the console: pages, actions, advice on alerts, and answers."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from gateway.console.access import Audience
from gateway.console.actions import Action, Subject
from gateway.engine.transaction import Transaction

Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])

LARGEST_FORM = 2**17
LARGEST_PAPER = 20 * 2**20


@dataclass(frozen=True)
class Page:
    """There is no route without an audience, and `door.admit` holds each to it."""

    path: str
    audience: Audience
    endpoint: Callable[..., Any]
    method: Literal["GET", "POST"] = "GET"
    menu: str | None = None
    """Its entry in the navigation, if it has one."""
    tab: str | None = None
    """Its tab, beside those of the other pages whose paths start with the same word."""
    for_machines: bool = False
    """It takes a token as well as a login, and its errors are JSON."""
    largest_body: int = LARGEST_FORM
    openapi: Mapping[str, Any] | None = None
    """FastAPI's options for a route that the OpenAPI document describes."""


@dataclass(frozen=True)
class Advice:
    """What to do about the alerts with one code."""

    text: str
    about: Subject | None = None
    """What the alert's subject names. That record's actions are shown beside the alert."""
    link: str | None = None
    """The page to look at. `{}` stands for the record's key."""
    by: str = ""
    """The column that the alert's subject names, if it is not the key."""


@dataclass
class Area:
    pages: list[Page] = field(default_factory=list)
    actions: list[Action] = field(default_factory=list)
    advice: dict[str, Advice] = field(default_factory=dict)
    joins_menu: bool = False
    """Whether its entries in the navigation go on in the group before."""
    answers: Callable[[Transaction, int], Iterable[tuple[int, int]]] | None = None
    """Each pair of a message of ours and a partner's answer to it, in which this one stands."""

    def page(self, path: str, audience: Audience, **options: Any) -> Callable[[Endpoint], Endpoint]:
        def add(endpoint: Endpoint) -> Endpoint:
            self.pages.append(Page(path, audience, endpoint, **options))
            return endpoint

        return add
