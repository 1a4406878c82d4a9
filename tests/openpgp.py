"""Two GnuPG homes, ours and a partner's. The partner works with the gpg program alone."""

import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

PASSPHRASE = "frază-Secret-1"
LONG_AGO = "--faked-system-time", "20200101T000000"


class Home:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir(0o700)
        # The agent forgets each passphrase at once, and spends little time on checking one.
        (folder / "gpg-agent.conf").write_text("default-cache-ttl 0\ns2k-count 65536\n")

    def __call__(self, *arguments, given=b"", passphrase=""):
        usual = ["--batch", "--no-tty", "--disable-dirmngr", "--trust-model", "always"]
        unlock = ["--pinentry-mode", "loopback", "--passphrase", passphrase]
        command = ["gpg", "--homedir", self.folder, "--status-fd", "2", *usual, *unlock]
        done = subprocess.run([*command, *arguments], input=given, capture_output=True)
        assert done.returncode == 0, done.stderr
        self.statuses = done.stderr.decode(errors="replace")
        return done.stdout

    def new_key(self, name, life="never", *options, passphrase=""):
        how = f"{name} <{name}@example.test>", "future-default", "default", life
        self(*options, "--quick-generate-key", *how, passphrase=passphrase)
        return self.statuses.partition("KEY_CREATED B ")[2][:40]

    def close(self):
        subprocess.run(["gpgconf", "--homedir", self.folder, "--kill", "gpg-agent"])


class Keys:
    """`ours` has a passphrase. The others are the partner's, and we lack `unknown`."""

    def __init__(self, folder, home, partner):
        self.home, self.partner = home, partner
        self.ours = home.new_key("opcom", passphrase=PASSPHRASE)
        self.bank, self.other, self.revoked = map(partner.new_key, ["bank", "other", "revoked"])
        self.expiring = partner.new_key("expiring", "10d")
        self.expired = partner.new_key("expired", "1y", *LONG_AGO)
        home("--import", given=partner("--export"))
        partner("--import", given=home("--export", self.ours))
        self.unknown = partner.new_key("unknown")
        revocation = (partner.folder / f"openpgp-revocs.d/{self.revoked}.rev").read_bytes()
        home("--import", given=revocation.replace(b":-----BEGIN", b"-----BEGIN"))
        (folder / "passphrase").write_text(PASSPHRASE, "utf-8")
        self._usual = {"home": str(home.folder), "passphrase": f"file:{folder / 'passphrase'}"}

    def source(self, **more):
        return self._usual | {"signers": [self.bank], "decrypt_with": [self.ours]} | more

    def destination(self, **more):
        table = self._usual | {"sign_with": self.ours, "encrypt_to": [self.bank]} | more
        return {name: value for name, value in table.items() if value is not None}

    def sealed(self, content, *options, by="bank", to="ours"):
        """What the partner sends. `by` and `to` name keys, or are None."""
        signing = ["--sign", "--local-user", getattr(self, by)] if by else []
        encrypting = ["--encrypt", "--recipient", getattr(self, to)] if to else []
        return self.partner(*options, *signing, *encrypting, given=content)

    def opened(self, message):
        """What the partner reads, if we have signed it."""
        content = self.partner("--decrypt", given=message)
        assert f"VALIDSIG {self.ours}" in self.partner.statuses
        return content


@contextmanager
def keyrings():
    folder = Path(tempfile.mkdtemp(prefix="gpg-", dir="/tmp"))  # short, for the agent's socket
    homes = Home(folder / "ours"), Home(folder / "partner")
    try:
        yield Keys(folder, *homes)
    finally:
        for home in homes:
            home.close()
        shutil.rmtree(folder, ignore_errors=True)
