"""Times how a statement's intake grows with its entries: `python -m bench.statements`.

All entries have one amount and come in a shuffled order, which is the hardest case for matching.
"""

import random
import subprocess
import tempfile
import time
from pathlib import Path

from bench.__main__ import GATEWAY, new_site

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


def take(site: Path, name: str, content: str, now: str) -> float:
    (site / "inbox" / name).write_text(content)
    start = time.perf_counter()
    command = [*GATEWAY, "run", "--once", "--now", now]
    subprocess.run(command, cwd=site, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    for matching, prefix in ("all", "PAY"), ("none", "ELSE"):
        for count in SIZES:
            with tempfile.TemporaryDirectory() as folder:
                new_site(site := Path(folder))
                take(site, "orders.csv", orders(count), SENT)
                statement = camt("BkToCstmrStmt", "Stmt", prefix, count)
                notice = camt("BkToCstmrDbtCdtNtfctn", "Ntfctn", prefix, count)
                first = take(site, "statement.xml", statement, READ)
                again = take(site, "notice.xml", notice, READ)
            print(f"{count} entries, {matching} matching: {first:.1f} s; again: {again:.1f} s")


if __name__ == "__main__":
    main()
