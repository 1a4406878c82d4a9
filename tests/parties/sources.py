"""A party's own folder, through which it can bring only its own files."""


def add_source(site, party):
    (site.folder / party).mkdir()
    with site.settings() as settings:
        source = {"type": "folder", "path": party, "party": party, "quiet_seconds": 0}
        settings["sources"][party] = source


def sent_by(site, party, content, *, status=0):
    """Through the party's own folder. Returns the file's message."""
    (site.folder / party / "own").write_text(content)
    site.run(status=status)
    return site.rows("messages", name="own")[-1]
