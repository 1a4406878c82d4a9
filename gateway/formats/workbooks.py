"""Saves a workbook so that the same content gives the same bytes."""

from io import BytesIO
from typing import TYPE_CHECKING
from zipfile import ZipFile, ZipInfo

if TYPE_CHECKING:
    from openpyxl import Workbook


def saved(book: "Workbook", compression: int) -> bytes:
    """`Workbook.save` would stamp the workbook, and each file within it, with the present time."""
    from openpyxl.writer.excel import ExcelWriter

    draft, packed = BytesIO(), BytesIO()
    ExcelWriter(book, ZipFile(draft, "w")).save()
    with ZipFile(draft) as parts, ZipFile(packed, "w") as archive:
        for name in parts.namelist():
            archive.writestr(ZipInfo(name), parts.read(name), compression)
    return packed.getvalue()
