"""Commands that say who may use the console and the API. Each change goes in the event log."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.arguments import AsJson
from gateway.cli.opening import open_gateway, person, print_listing
from gateway.cli.root import grouped
from gateway.cli.screen import say
from gateway.console import passwords, tls, tokens, users
from gateway.console.users import Role
from gateway.engine.transaction import Transaction

accounts = typer.Typer(no_args_is_help=True, help="Who may use the console and the API.")
commands = grouped({"users": accounts}, "Run")

Name = Annotated[str, typer.Argument(metavar="NAME")]
RoleOption = Annotated[Role, typer.Option("--role", help="What the user may see and do.")]
Party = Annotated[
    str | None, typer.Option(metavar="ID", help="For the role party: the participant or BRP.")
]
FromStdin = Annotated[
    bool, typer.Option("--password-stdin", help="Read the password, in place of asking for it.")
]


@contextmanager
def _changing(context: typer.Context) -> Iterator[tuple[Transaction, list[str]]]:
    """What is put in the list is printed once it has been committed."""
    done: list[str] = []
    with open_gateway(context) as gateway:
        gateway.keep_played_time()
        with gateway.store.write(person()) as tx:
            yield tx, done
    say("\n".join(done))


def _new_password_hash(from_stdin: bool) -> str:
    if from_stdin:
        return passwords.hashed(sys.stdin.readline().rstrip("\r\n"))
    return passwords.hashed(typer.prompt("Password", hide_input=True, confirmation_prompt=True))


@accounts.command()
def add(
    context: typer.Context,
    name: Name,
    role: RoleOption,
    party: Party = None,
    from_stdin: FromStdin = False,
) -> None:
    """Add a user."""
    password_hash = _new_password_hash(from_stdin)
    with _changing(context) as (tx, done):
        done.append(users.add(tx, name, role, party, password_hash))


@accounts.command("list")
def list_users(context: typer.Context, as_json: AsJson = False) -> None:
    """Every user, without any secret."""
    columns = "name role party enabled locked_until certificate"
    print_listing(context, users.LISTING, columns, everything=True, as_json=as_json)


@accounts.command()
def password(context: typer.Context, name: Name, from_stdin: FromStdin = False) -> None:
    """Give a user a new password. That ends their logins, and lifts a lock."""
    password_hash = _new_password_hash(from_stdin)
    with _changing(context) as (tx, done):
        done.append(users.set_password(tx, name, password_hash))


@accounts.command()
def change(context: typer.Context, name: Name, role: RoleOption, party: Party = None) -> None:
    """Give a user another role."""
    with _changing(context) as (tx, done):
        done.append(users.set_role(tx, name, role, party))


@accounts.command()
def disable(context: typer.Context, name: Name) -> None:
    """Shut a user out at once, tokens included. The name stays taken, since the log holds it."""
    with _changing(context) as (tx, done):
        done += users.disable(tx, name), tokens.revoke(tx, name)


@accounts.command()
def enable(context: typer.Context, name: Name) -> None:
    """Let a disabled or locked user in again."""
    with _changing(context) as (tx, done):
        done.append(users.enable(tx, name))


@accounts.command()
def certificate(
    context: typer.Context,
    name: Name,
    file: Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="PEM or DER.")],
) -> None:
    """Register the client certificate that a party's user must present."""
    fingerprint = tls.fingerprint_of_file(file)
    with _changing(context) as (tx, done):
        done.append(users.set_certificate(tx, name, fingerprint))


@accounts.command()
def token(
    context: typer.Context,
    name: Name,
    days: Annotated[int, typer.Option(min=1, max=3660, help="How long it is valid.")] = 365,
) -> None:
    """Print a new API token, which reads what the user may read. It is shown only this once."""
    with _changing(context) as (tx, done):
        done.append(tokens.issue(tx, name, datetime.now(UTC) + timedelta(days=days)))


@accounts.command()
def revoke(context: typer.Context, name: Name) -> None:
    """Revoke all of a user's API tokens."""
    with _changing(context) as (tx, done):
        done.append(tokens.revoke(tx, name))
