"""Others' files under ../shared/samples, with the figures that they should give."""

import csv


def samples_of(shared, publisher):
    """Each row of the folder's EXPECTED.tsv, with the bytes of the file that it names."""
    folder = shared / "samples" / publisher
    lines = (folder / "EXPECTED.tsv").read_text("utf-8").splitlines()
    rows = csv.DictReader(lines, delimiter="\t")
    return [(row, (folder / row["file"]).read_bytes()) for row in rows]
