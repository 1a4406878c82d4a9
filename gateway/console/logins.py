"""Checks passwords, locks a user after too many wrong ones, and keeps the logins that are open."""

import secrets
import threading
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import structlog

from gateway.calendar import local_text
from gateway.config import ConsoleSettings
from gateway.console import access, passwords, tables, users
from gateway.console.users import User
from gateway.engine.store import Clock, Store
from gateway.engine.transaction import Transaction

log = structlog.get_logger()


@dataclass(frozen=True)
class Notice:
    """What came of a form, for the next page to show."""

    text: str
    ok: bool = True


@dataclass
class Login:
    user: str
    generation: int
    began: datetime
    used: datetime
    key: str = field(default_factory=secrets.token_urlsafe, repr=False)
    csrf: str = field(default_factory=secrets.token_urlsafe, repr=False)
    notices: list[Notice] = field(default_factory=list)


class Logins:
    """They live in memory: no page waits for the store's write lock, and no backup holds a key."""

    def __init__(self, store: Store, settings: ConsoleSettings, clock: Clock) -> None:
        self.clock = clock
        """Real time, even while a rehearsal's clock stands still."""
        self._store = store
        self._settings = settings
        self._open: dict[str, Login] = {}
        # One check at a time: guesses sent together cannot outrun the count, nor fill the memory.
        self._checking = threading.Lock()

    def begin(self, name: str, password: str, certificate: str | None, origin: str) -> Login | None:
        if (user := self.prove(name, password, certificate, origin)) is None:
            return None
        with self._store.write(user.actor) as tx:
            tx.log("logged-in", f"The user {user.name} has logged in, from {origin}.")
        for old in list(self._open.values()):
            if self._has_expired(old):
                self.end(old)
        login = Login(user.name, user.generation, self.clock(), self.clock())
        self._open[login.key] = login
        return login

    def prove(self, name: str, password: str, certificate: str | None, origin: str) -> User | None:
        """The user, if this is their password and they may come in."""
        with self._checking:
            with self._store.read() as tx:
                user = users.by_name(tx, name)
            is_right = passwords.matches(user.password_hash if user else None, password)
            if not user or self._is_locked(user) or not self._may_enter(user, certificate):
                # Kept out of the event log, which anyone could otherwise fill. The name is left
                # out too: an unknown one is often a password in the wrong box.
                log.warning("login refused", origin=origin, user=user and user.name)
                return None
            if not is_right:
                self._count_failure(user, origin)
                return None
            if user.failures:
                with self._store.write() as tx:
                    tx.change(tables.users, user.id, failures=0)
            return user

    def resume(self, tx: Transaction, key: str) -> tuple[User, Login] | None:
        if (login := self._open.get(key)) is None:
            return None
        user = users.by_name(tx, login.user)
        if user is None or user.generation != login.generation or self._has_expired(login):
            self.end(login)
            return None
        return user, login

    def end(self, login: Login) -> None:
        self._open.pop(login.key, None)

    def _may_enter(self, user: User, certificate: str | None) -> bool:
        return access.may_enter(user, certificate, self._settings)

    def _is_locked(self, user: User) -> bool:
        return user.locked_until is not None and self.clock() < user.locked_until

    def _has_expired(self, login: Login) -> bool:
        return self.clock() >= min(
            login.used + timedelta(minutes=self._settings.idle_minutes),
            login.began + timedelta(hours=self._settings.login_hours),
        )

    def _count_failure(self, user: User, origin: str) -> None:
        with self._store.write() as tx:
            tx.log("login-failed", f"A wrong password for the user {user.name}, from {origin}.")
            if user.failures + 1 < self._settings.failed_logins:
                tx.change(tables.users, user.id, failures=user.failures + 1)
            else:
                until = self.clock() + timedelta(minutes=self._settings.lock_minutes)
                tx.change(tables.users, user.id, failures=0, locked_until=until)
                tx.log("user-locked", f"The user {user.name} is locked until {local_text(until)}.")
