"""Romanian and English. The English text is the key to romanian.toml, and stands in for a gap."""

import tomllib
from datetime import timedelta
from decimal import Decimal
from enum import StrEnum
from pathlib import Path

ROMANIAN: dict[str, str] = tomllib.loads(
    Path(__file__).with_name("romanian.toml").read_text("utf-8")
)

_LABELS = {
    **{name: name.upper() for name in ("bic", "brp", "eic", "iban", "pdf", "ubl", "vr1", "vr2")},
    **{name: name.upper() for name in ("aac", "atc", "cai", "ntc", "trm", "ttc", "vat")},
    "acer_code": "ACER code",
    "id": "No.",
    "seq": "No.",
    "text": "What",
    "closes": "Gate closes",
    "payout_iban": "Payout IBAN",
    "payout_bic": "Payout BIC",
    "vat_status": "VAT status",
    "sha256": "SHA-256",
    "net_ron": "Net, RON",
    "net_eur": "Net, EUR",
    "mwh": "MWh",
    "is_open": "Still open",
    "is_credit_note": "Credit note",
    "is_original": "Original",
    "our_energy": "Our energy invoice",
    "our_service": "Our service invoice",
    "their_energy": "Its energy invoice",
    "their_service": "Its service invoice",
    "debit_account": "Account debited",
    "credit_account": "Account credited",
}
_SWAP_SEPARATORS = str.maketrans(",.", ".,")


class Language(StrEnum):
    ENGLISH = "en"
    ROMANIAN = "ro"

    @classmethod
    def first_of(cls, wishes: str) -> "Language":
        """From a list like that of Accept-Language."""
        codes = (wish.strip()[:2].lower() for wish in wishes.split(","))
        return next((cls(code) for code in codes if code in list(cls)), cls.ENGLISH)

    def say(self, text: str, /, **values: object) -> str:
        if self is Language.ROMANIAN:
            text = ROMANIAN.get(text, text)
        return text.format(**values) if values else text

    def label(self, column: str) -> str:
        name, _, unit = column.rpartition("_")
        if unit in ("mw", "eur"):
            return f"{self.label(name)}, {unit.upper()}"
        return self.say(_LABELS.get(column) or column.replace("_", " ").capitalize())

    def number(self, value: Decimal | int) -> str:
        text = f"{Decimal(value):,f}"
        return text.translate(_SWAP_SEPARATORS) if self is Language.ROMANIAN else text

    def span(self, length: timedelta) -> str:
        hours, minutes = divmod(abs(length) // timedelta(minutes=1), 60)
        if hours >= 48:
            days = hours // 24
            # Romanian puts "de" after twenty and more.
            takes_de = self is Language.ROMANIAN and not 0 < days % 100 < 20
            return self.say("{days} days", days=f"{days} de" if takes_de else days)
        return f"{hours} h {minutes} min" if hours else f"{minutes} min"
