"""Reads PDFs with Poppler, which shares no code with what writes them."""

import os
import shutil
import subprocess
import tempfile

import pytest


def poppler(tool, pdf, *options, after=()):
    """What one of Poppler's tools prints for a PDF. Times are in UTC."""
    if not shutil.which(tool):
        pytest.skip(f"no {tool}: install poppler-utils")
    with tempfile.NamedTemporaryFile(suffix=".pdf") as file:
        file.write(pdf)
        file.flush()
        command = [tool, *options, file.name, *after]
        environment = os.environ | {"TZ": "UTC", "LC_ALL": "C.UTF-8"}
        return subprocess.run(command, capture_output=True, env=environment).stdout.decode()


def text_of(pdf: bytes) -> str:
    """The text in the order it was set, on one line, so that a phrase is found where it wraps."""
    return " ".join(poppler("pdftotext", pdf, "-raw", after=["-"]).split())


def is_validly_signed(pdf: bytes) -> bool:
    """Every signature is intact and the last covers the whole file. Trust is not asked for."""
    signatures = poppler("pdfsig", pdf, "-nocert").split("Signature #")[1:]
    return (
        bool(signatures)
        and all("Signature is Valid." in signature for signature in signatures)
        and "- Total document signed" in signatures[-1]
    )
