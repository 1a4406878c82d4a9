"""Writes each mail into a folder instead of sending it."""

from collections.abc import Sequence
from dataclasses import replace

from adapters.mail_writing import Stationery
from adapters.port import Destination, Outcome, Parcel


class EmlDestination:
    def __init__(self, folder: Destination, sender: str, recipients: Sequence[str]) -> None:
        self._folder = folder
        self._stationery = Stationery(sender, recipients)
        self.batch_size = folder.batch_size

    def connect(self) -> None:
        self._folder.connect()

    def stage(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        objections = [self._stationery.objection(parcel) for parcel in parcels]
        sound = [p for p, objection in zip(parcels, objections, strict=True) if not objection]
        staged = iter(self._folder.stage([self._as_mail(parcel) for parcel in sound]))
        return [objection or next(staged) for objection in objections]

    def publish(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        return self._folder.publish([_renamed(parcel) for parcel in parcels])

    def inquire(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        return self._folder.inquire([self._as_mail(parcel) for parcel in parcels])

    def discard(self, parcels: Sequence[Parcel]) -> None:
        self._folder.discard([_renamed(parcel) for parcel in parcels])

    def close(self) -> None:
        self._folder.close()

    def _as_mail(self, parcel: Parcel) -> Parcel:
        # The settings may have lost their recipients since a parcel was staged.
        content = b"" if self._stationery.objection(parcel) else self._stationery.write(parcel)
        return replace(_renamed(parcel), content=content)


def _renamed(parcel: Parcel) -> Parcel:
    return replace(parcel, name=f"{parcel.name}.eml")
