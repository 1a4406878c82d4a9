"""200 kills over 10,000 files: `python -m bench.kills [sqlite] [postgresql]`."""

import sys
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.kills import play
from tests.sites import Site
from tests.stores import PostgreSQL


@contextmanager
def _server(store: str):
    if store == "sqlite":
        yield None
        return
    from tests.conftest import serve

    with contextmanager(serve)("postgres") as server:
        yield PostgreSQL(server["RIG_PG_URL"])


def main() -> None:
    clean = True
    for store in sys.argv[1:] or ["sqlite", "postgresql"]:
        with TemporaryDirectory() as folder, _server(store) as server:
            site, start = Site(Path(folder, "site"), server=server), time.monotonic()
            found, moments = play(site, files=10_000, kills=200, workers=3 if server else 0, seed=7)
            print(f"{store}: {found}, in {time.monotonic() - start:.0f} s. Kills: {dict(moments)}")
            clean &= found.is_clean
    sys.exit(0 if clean else 1)


if __name__ == "__main__":
    main()
