"""Puts whole files into a folder, local or remote, at most once and over nothing."""

import errno
import posixpath
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from adapters.filesystem import HALF_MOVED, Entry, Failures, FileSystem, Listing, cause
from adapters.port import Outcome, Parcel, Result, Unreachable

_DONE = Outcome(Result.DONE)
_PLAIN_NAME = re.compile(r"(?!\.\.?$)[^/\\\x00-\x1f]+")
_TEMPORARY_NAME = re.compile(rf"\.(.+)-([0-9]+)\.part(?:{re.escape(HALF_MOVED)})?")


def split_at_party(path: PurePath) -> tuple[str, str]:
    """The folder that all parties share, and the rest of the path, from `{party}` on."""
    parts = path.parts
    first = next((n for n, part in enumerate(parts) if "{party}" in part), len(parts))
    return str(type(path)(*parts[:first])), "/".join(parts[first:])


@dataclass(frozen=True, eq=False)
class _Place:
    """Where one parcel goes."""

    parcel: Parcel
    folder: str
    temporary: str
    final: str


class _FolderDestination:
    """The part that does not depend on how a file is handed over."""

    def __init__(self, files: FileSystem, subfolder: str) -> None:
        self._files = files
        self._subfolder = subfolder

    def connect(self) -> None:
        self._files.connect()
        try:
            self._files.check_root()
        except Unreachable:
            self.close()
            raise

    def close(self) -> None:
        self._files.close()

    def _places(self, parcels: Sequence[Parcel]) -> list[_Place]:
        places = []
        for parcel in parcels:
            folder = self._subfolder.replace("{party}", parcel.party or "")
            paths = (posixpath.join(folder, name) for name in (parcel.temporary_name, parcel.name))
            places.append(_Place(parcel, folder, *paths))
        return places

    def _misaddressed(self, places: Sequence[_Place]) -> dict[_Place, Outcome]:
        outcomes = {}
        for place in places:
            name, party = place.parcel.name, place.parcel.party
            if not _PLAIN_NAME.fullmatch(name):
                outcomes[place] = Outcome(Result.FAILED, f"{name!r} cannot name a file.")
            elif self._subfolder and not party:
                detail = "The path holds {party}, and this document belongs to no party."
                outcomes[place] = Outcome(Result.FAILED, detail)
            elif self._subfolder and not _PLAIN_NAME.fullmatch(party or ""):
                outcomes[place] = Outcome(Result.FAILED, f"{party!r} cannot name a folder.")
        return outcomes

    def _prepare(self, places: Sequence[_Place]) -> dict[_Place, Outcome]:
        """Make the folders. Returns an outcome for each parcel that has nowhere to go."""
        outcomes = self._misaddressed(places)
        unmade = self._files.make_folders({p.folder for p in places if p not in outcomes})
        for place in places:
            if place not in outcomes and (error := unmade.get(place.folder)):
                detail = f"The folder for {place.final} cannot be made: {cause(error)}."
                outcomes[place] = Outcome(Result.NOT_YET, detail)
        return outcomes

    def _existing(self, paths: Collection[str]) -> Listing:
        found = self._files.look(paths)
        return {path: entry for path, entry in found.items() if isinstance(entry, Entry)}


class RenamingDestination(_FolderDestination):
    """Writes under a temporary name. The rename is the delivery."""

    batch_size = 1000

    def __init__(
        self, files: FileSystem, subfolder: str, *, partner_removes_temporary_files: bool = False
    ) -> None:
        super().__init__(files, subfolder)
        self._partner_removes_temporary_files = partner_removes_temporary_files
        if partner_removes_temporary_files:
            self.batch_size = 1

    def stage(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        places = self._places(parcels)
        outcomes = self._prepare(places)
        ready = [place for place in places if place not in outcomes]
        self._remove_attempts({p: p.parcel.attempt - 1 for p in ready if p.parcel.attempt > 1})

        contents = {place.temporary: place.parcel.content for place in ready}
        # A crash may have left a file under this attempt's own name.
        failed = self._files.create(contents)
        self._files.remove(failed)
        failed = self._files.create({path: contents[path] for path in failed})
        # The name must outlast a power cut too: once staged, its absence counts as delivery.
        unsynced = self._files.sync({place.folder for place in ready})

        for place in ready:
            error = failed.get(place.temporary) or unsynced.get(place.folder)
            outcomes[place] = _unwritten(place, error) if error else _DONE
        return [outcomes[place] for place in places]

    def publish(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        places = self._places(parcels)
        # Some SFTP servers overwrite on rename, against the protocol, so look first.
        taken = set(self._existing([place.final for place in places]))
        targets, failures = {}, Failures()
        for place in places:
            if place.final in taken:
                failures[place.temporary] = FileExistsError(errno.EEXIST, "The name was taken")
            else:
                targets[place.temporary] = place.final
                taken.add(place.final)
        failures |= self._files.rename(targets)

        outcomes = self._delivered([place for place in places if place.temporary not in failures])
        stuck = [place for place in places if place not in outcomes]
        present, _ = self._survey(stuck)
        for place in stuck:
            outcomes[place] = _not_renamed(place, failures[place.temporary], present)
        return [outcomes[place] for place in places]

    def inquire(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        places = self._places(parcels)
        present, unlistable = self._survey(places)
        outcomes, renamed = {}, []
        for place in places:
            if place.temporary + HALF_MOVED in present:
                outcomes[place] = _uncertain(place, "its rename was cut off halfway")
            elif place.temporary in present and place.final in present:
                outcomes[place] = self._under_both_names(place, present[place.temporary].size)
            elif place.temporary in present:
                outcomes[place] = Outcome(Result.NOT_YET, "It is still staged.")
            elif error := unlistable.get(place.folder):
                outcomes[place] = _uncertain(place, f"its folder cannot be listed ({cause(error)})")
            elif self._partner_removes_temporary_files:
                outcomes[place] = _uncertain(place, "its temporary file was renamed or removed")
            else:
                renamed.append(place)
        outcomes |= self._delivered(renamed)
        return [outcomes[place] for place in places]

    def discard(self, parcels: Sequence[Parcel]) -> None:
        places = self._places(parcels)
        misaddressed = self._misaddressed(places)
        self._remove_attempts({p: p.parcel.attempt for p in places if p not in misaddressed})

    def _delivered(self, renamed: Sequence[_Place]) -> dict[_Place, Outcome]:
        # Sync before saying so: a power cut could undo the rename of a file recorded as delivered.
        unsynced = self._files.sync({place.folder for place in renamed})
        return {
            place: _uncertain(place, f"its rename cannot be synced ({cause(error)})")
            if (error := unsynced.get(place.folder))
            else _DONE
            for place in renamed
        }

    def _survey(self, places: Sequence[_Place]) -> tuple[Listing, Failures]:
        """The paths known to exist, and the folders that cannot be listed."""
        # Ask by name as well: some servers leave dot files out of a listing.
        present = self._existing(
            [path for p in places for path in (p.temporary, p.temporary + HALF_MOVED, p.final)]
        )
        unlistable = {}
        for folder in {place.folder for place in places}:
            listing = self._files.list_folder(folder)
            if isinstance(listing, OSError):
                unlistable[folder] = listing
            else:
                present |= {posixpath.join(folder, name): listing[name] for name in listing}
        return present, unlistable

    def _under_both_names(self, place: _Place, size: int) -> Outcome:
        """OpenSSH renames by link and unlink, so the final name may be ours, or a stranger's."""
        # The temporary file is the measure, not the parcel: encryption never repeats its bytes.
        most = max(size, len(place.parcel.content)) + 1
        found = self._files.read({place.temporary: most, place.final: most})
        ours, theirs = found[place.temporary], found[place.final]
        if isinstance(theirs, OSError):
            return _uncertain(place, f"a file of that name cannot be read ({cause(theirs)})")
        if isinstance(ours, OSError) or len(ours) == most:
            return _uncertain(place, "its temporary file cannot be read whole")
        if theirs == ours:
            return self._delivered([place])[place]
        return Outcome(Result.NOT_YET, "It is still staged, and another file has its name.")

    def _remove_attempts(self, up_to: Mapping[_Place, int]) -> None:
        doomed: set[str] = set()
        for folder in {place.folder for place in up_to}:
            last = {p.parcel.label: attempt for p, attempt in up_to.items() if p.folder == folder}
            listing = self._files.list_folder(folder)
            if isinstance(listing, OSError):
                names = [f".{label}-{n + 1}.part" for label in last for n in range(last[label])]
            else:
                matches = filter(None, map(_TEMPORARY_NAME.fullmatch, listing))
                names = [match[0] for match in matches if int(match[2]) <= last.get(match[1], -1)]
                # Some servers leave dot files out of a listing.
                names += [f".{label}-{attempt}.part" for label, attempt in last.items()]
            doomed.update(posixpath.join(folder, name) for name in names)
        self._files.remove(doomed)


class DirectDestination(_FolderDestination):
    """Writes under the final name, for servers with no rename. The marker is the delivery."""

    batch_size = 1

    def __init__(self, files: FileSystem, subfolder: str, marker_suffix: str) -> None:
        super().__init__(files, subfolder)
        self._marker_suffix = marker_suffix

    def stage(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        places = self._places(parcels)
        outcomes = self._prepare(places)
        return [outcomes.get(place, _DONE) for place in places]

    def publish(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        return [self._write(place) for place in self._places(parcels)]

    def inquire(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        return [_uncertain(place, "writing it was cut off") for place in self._places(parcels)]

    def discard(self, parcels: Sequence[Parcel]) -> None:
        pass

    def _write(self, place: _Place) -> Outcome:
        marker = place.final + self._marker_suffix
        if taken := self._existing([place.final, marker]):
            return _name_taken(min(taken))
        if error := self._files.create({place.final: place.parcel.content}).get(place.final):
            return _unwritten(place, error)
        failures = self._files.create({marker: b""}) or self._files.sync([place.folder])
        if error := next(iter(failures.values()), None):
            return _uncertain(place, f"its marker could not be completed ({cause(error)})")
        return _DONE


def _not_renamed(place: _Place, error: OSError, present: Collection[str]) -> Outcome:
    if place.temporary not in present:
        return _uncertain(place, "its temporary file cannot be found")
    if place.final in present:
        return _name_taken(place.final)
    detail = f"The rename to {place.final} was refused: {cause(error)}."
    if error.errno in (errno.EACCES, errno.EPERM, errno.EOPNOTSUPP):
        return Outcome(Result.FAILED, f"{detail} If renaming is not allowed, set marker_suffix.")
    return Outcome(Result.FAILED if error.errno == errno.ENAMETOOLONG else Result.NOT_YET, detail)


def _unwritten(place: _Place, error: OSError) -> Outcome:
    return Outcome(Result.NOT_YET, f"{place.final} cannot be written: {cause(error)}.")


def _name_taken(path: str) -> Outcome:
    return Outcome(
        Result.FAILED,
        f"The name {path} is taken: a file of that name already exists, and was not overwritten.",
        name_taken=True,
    )


def _uncertain(place: _Place, because: str) -> Outcome:
    return Outcome(Result.UNCERTAIN, f"The partner may or may not have {place.final}: {because}.")
