"""Takes finished files from a folder, local or remote, and files them under done/ or rejected/."""

import hashlib
import posixpath
import secrets
import time
from collections.abc import Collection, Iterator, Mapping, Sequence
from urllib.parse import quote, unquote_to_bytes

from adapters.filesystem import (
    Entry,
    Failures,
    FileSystem,
    FileType,
    Listing,
    cause,
    decoded,
    encoded,
    legible,
)
from adapters.limits import in_batches, too_large
from adapters.port import Arrival, Batch, Receipt, Unreachable

_BATCH_FILES = 500
_JITTER_SECONDS = 0.04
"""A quiet time tends to end just as a poll begins, and missing it would cost a whole interval."""
_TEMPORARY_STARTS = (".", "~$")
_TEMPORARY_ENDS = (".part", ".partial", ".tmp", ".temp", ".filepart", ".crdownload", ".swp", "~")
_LONGEST_ARCHIVED_NAME = 240


class FolderSource:
    def __init__(
        self,
        files: FileSystem,
        address: str,
        *,
        max_bytes: int,
        quiet_seconds: float,
        marker_suffix: str | None,
    ) -> None:
        self._files = files
        self._address = address
        self._max_bytes = max_bytes
        self._quiet_seconds = quiet_seconds
        self._marker_suffix = marker_suffix
        self._quiet_at: dict[tuple[str, Entry], float] = {}

    def connect(self) -> None:
        self._files.connect()
        try:
            self._list()
        except Unreachable:
            self.close()
            raise

    def collect(self, bookmark: str | None, *, patient: bool) -> Iterator[Batch]:
        obstacles = self._survey()
        waits = (due - time.monotonic() for due in self._quiet_at.values())
        if (wait := max((w for w in waits if patient or w < _JITTER_SECONDS), default=0)) > 0:
            time.sleep(wait)
            obstacles = self._survey()
        now = time.monotonic()
        quiet = {name: entry for (name, entry), due in self._quiet_at.items() if due <= now}
        sizes = {name: quiet[name].size for name in sorted(quiet)}
        for names in in_batches(sizes, _BATCH_FILES):
            arrivals, failures = self._read({name: quiet[name] for name in names})
            obstacles += [
                f"{legible(name)} cannot be read: {cause(error)}."
                for name, error in failures.items()
            ]
            if arrivals:
                yield Batch(list(arrivals.values()), obstacles=obstacles)
                obstacles = []
        if obstacles:
            yield Batch([], obstacles=obstacles)

    def acknowledge(self, receipts: Sequence[Receipt]) -> dict[str, str]:
        by_name = {_name_in(receipt.arrival.key): receipt for receipt in receipts}
        # Read them again. Size and time cannot tell every new file from the one that it replaced,
        # and a file moved away unread would be lost.
        entries, failures = self._look(by_name)
        arrivals, unreadable = self._read(entries)
        same = {
            name: by_name[name]
            for name, arrival in arrivals.items()
            if arrival.key == by_name[name].arrival.key
        }
        failures |= unreadable | self._archive(same, entries)
        return {by_name[name].arrival.key: cause(error) for name, error in failures.items()}

    def close(self) -> None:
        self._files.close()

    def _list(self) -> Listing:
        listing = self._files.list_folder("")
        if isinstance(listing, OSError):
            raise Unreachable(f"The folder {self._address} cannot be listed: {cause(listing)}.")
        return listing

    def _survey(self) -> list[str]:
        """Start the quiet time of each new or changed file. Returns the obstacles."""
        listing = self._list()
        due = time.monotonic() + self._quiet_seconds
        offered = {name: entry for name, entry in listing.items() if self._offered(name, listing)}
        self._quiet_at = {
            (name, entry): self._quiet_at.get((name, entry), due)
            for name, entry in offered.items()
            if entry.type is FileType.REGULAR
        }
        return [
            f"{legible(name)} is not a regular file, so it is not taken."
            for name in sorted(offered)
            if offered[name].type is FileType.OTHER
        ]

    def _offered(self, name: str, listing: Listing) -> bool:
        if name.startswith(_TEMPORARY_STARTS) or name.lower().endswith(_TEMPORARY_ENDS):
            return False
        if name in ("done", "rejected"):
            return False
        return not self._marker_suffix or name + self._marker_suffix in listing

    def _look(self, names: Collection[str]) -> tuple[Listing, Failures]:
        """The regular files among these, and the trouble with any other that is still there."""
        entries, failures = {}, {}
        for name, found in self._files.look(names).items():
            if isinstance(found, Entry):
                if found.type is FileType.REGULAR:
                    entries[name] = found
            elif not isinstance(found, FileNotFoundError):
                failures[name] = found
        return entries, failures

    def _read(self, entries: Listing) -> tuple[dict[str, Arrival], Failures]:
        """Leaves out each file that no longer matches its entry once it has been read."""
        contents = self._files.read(
            {name: entry.size for name, entry in entries.items() if entry.size <= self._max_bytes}
        )
        afterwards, failures = self._look(entries)
        arrivals = {}
        for name, entry in entries.items():
            content = contents.get(name)
            if afterwards.get(name) != entry:
                continue
            if isinstance(content, OSError):
                failures[name] = content
            elif content is not None and len(content) != entry.size:
                failures[name] = OSError(f"{len(content)} of its {entry.size} bytes came")
            else:
                refusal = too_large(entry.size, self._max_bytes) if content is None else None
                key = _key(name, entry, content)
                arrivals[name] = Arrival(key, legible(name), entry.size, content, refusal=refusal)
        return arrivals, failures

    def _archive(self, receipts: Mapping[str, Receipt], entries: Listing) -> Failures:
        folders = {name: "rejected" if r.reasons else "done" for name, r in receipts.items()}
        unmade = self._files.make_folders(set(folders.values()))
        failures = {name: unmade[folder] for name, folder in folders.items() if folder in unmade}
        targets = self._free_paths({n: f for n, f in folders.items() if n not in failures})

        # The reasons go first, so that no crash leaves a rejected file without them.
        notes = {name: f"{path}.txt" for name, path in targets.items() if receipts[name].reasons}
        unwritten = self._files.create({notes[name]: _note(receipts[name]) for name in notes})
        failures |= {name: unwritten[note] for name, note in notes.items() if note in unwritten}

        unmoved = self._files.rename({n: path for n, path in targets.items() if n not in failures})
        self._files.remove([notes[name] for name in unmoved if name in notes])
        failures |= unmoved

        moved = {name: path for name, path in targets.items() if name not in failures}
        newcomers = self._newcomers(moved, entries)
        failures |= self._put_back({name: moved[name] for name in newcomers})
        self._files.remove([notes[name] for name in newcomers if name in notes])
        if self._marker_suffix:
            self._files.remove([name + self._marker_suffix for name in moved.keys() - newcomers])
        return failures

    def _free_paths(self, folders: Mapping[str, str]) -> dict[str, str]:
        """A file keeps its name if that is free, and the name for its reasons too."""
        wishes = {name: f"{folder}/{name}" for name, folder in folders.items()}
        wanted = {
            name: [path, f"{path}.txt"] if folders[name] == "rejected" else [path]
            for name, path in wishes.items()
        }
        found = self._files.look([path for paths in wanted.values() for path in paths])
        free = {path for path, entry in found.items() if isinstance(entry, FileNotFoundError)}
        for name, paths in wanted.items():
            if free.issuperset(paths) and len(encoded(name)) <= _LONGEST_ARCHIVED_NAME:
                free.difference_update(paths)
            else:
                wishes[name] = f"{folders[name]}/{_unique(name)}"
        return wishes

    def _newcomers(self, moved: Mapping[str, str], entries: Listing) -> set[str]:
        """The files that were replaced or added to in the instant before they were moved."""
        found, _ = self._look(moved.values())
        return {
            name
            for name, path in moved.items()
            if path in found and not found[path].is_like(entries[name])
        }

    def _put_back(self, moved: Mapping[str, str]) -> Failures:
        taken = self._files.rename({path: name for name, path in moved.items()})
        stuck = self._files.rename({p: _unique(name) for name, p in moved.items() if p in taken})
        return {
            name: OSError(f"a newer file of that name went to {path} unread, and must be put back")
            for name, path in moved.items()
            if path in stuck
        }


def _key(name: str, entry: Entry, content: bytes | None) -> str:
    digest = "unread" if content is None else hashlib.sha256(content).hexdigest()[:32]
    return f"{quote(encoded(name), safe='')}/{entry.size}/{entry.modified}/{entry.touched}/{digest}"


def _name_in(key: str) -> str:
    return decoded(unquote_to_bytes(key.partition("/")[0]))


def _unique(name: str) -> str:
    stem, extension = posixpath.splitext(name)
    short_stem = encoded(stem)[:180].decode("utf-8", "ignore") or "file"
    return f"{short_stem}.{secrets.token_hex(6)}{extension[:10]}"


def _note(receipt: Receipt) -> bytes:
    return "".join(f"{reason}\n" for reason in receipt.reasons).encode("utf-8", "backslashreplace")
