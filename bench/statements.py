"""How a statement's intake grows with its entries. `python -m bench.statements` has more cases.

All entries have one amount and come in a shuffled order, which is the hardest case for matching.
"""

import random
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from bench.figures import Comparison, tenfold
from bench.processes import Run, new_site, one_pass, require

SIZES = 10_000, 100_000
DAY, SENT, READ = "2026-10-27", "2026-10-26T09:00+02:00", "2026-10-28T09:00+02:00"
ACCOUNT = "<Acct><Id><IBAN>RO59RNCB0074029217370032</IBAN></Id><Ccy>RON</Ccy></Acct>"


def orders(count: int) -> str:
    rows = (
        f"PAY-{n:06},order,Firma,RO49AAAA1B31007593840000,AAAAROBU,10.00,RON,{DAY},Nota\n"
        for n in range(count)
    )
    return "reference,type,name,iban,bic,amount,currency,date,details\n" + "".join(rows)


def camt(root: str, part: str, prefix: str, count: int) -> str:
    entries = (
        '<Ntry><Amt Ccy="RON">10.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts>'
        f"<BookgDt><Dt>{DAY}</Dt></BookgDt><NtryDtls><TxDtls>"
        f"<Refs><EndToEndId>{prefix}-{n:06}</EndToEndId></Refs>"
        f"<RmtInf><Ustrd>Nota de decontare {n}</Ustrd></RmtInf></TxDtls></NtryDtls></Ntry>\n"
        for n in random.Random(part).sample(range(count), count)
    )
    body = f"<{part}><Id>1</Id>{ACCOUNT}{''.join(entries)}</{part}>"
    return f"<Document><{root}>{body}</{root}></Document>"


def ten_times(folder: Path) -> Iterator[Comparison]:
    small, large = (_match(folder / str(count), count) for count in SIZES)
    yield tenfold("A statement of 100,000 entries", large, small)


def _match(site: Path, count: int) -> Run:
    new_site(site)
    _take(site, "orders.csv", orders(count), SENT)
    run = _take(site, "statement.xml", camt("BkToCstmrStmt", "Stmt", "PAY", count), READ)
    with closing(sqlite3.connect(site / "gateway.db")) as store:
        (settled,) = store.execute("SELECT count(*) FROM payments WHERE state = 'settled'")
    require(settled == (count,), "The gateway did not match every entry.")
    return run


def _take(site: Path, name: str, content: str, now: str) -> Run:
    (site / "inbox" / name).write_text(content)
    return one_pass(site, now)


def main() -> None:
    for matching, prefix in ("all", "PAY"), ("none", "ELSE"):
        for count in SIZES:
            with tempfile.TemporaryDirectory() as folder:
                new_site(site := Path(folder))
                _take(site, "orders.csv", orders(count), SENT)
                statement = camt("BkToCstmrStmt", "Stmt", prefix, count)
                notice = camt("BkToCstmrDbtCdtNtfctn", "Ntfctn", prefix, count)
                first = _take(site, "statement.xml", statement, READ).seconds
                again = _take(site, "notice.xml", notice, READ).seconds
            print(f"{count} entries, {matching} matching: {first:.1f} s; again: {again:.1f} s")


if __name__ == "__main__":
    main()
