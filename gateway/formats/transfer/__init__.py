"""The two tables of a BRP transfer: Table 1, which we send, and Table 2, the TSO's reply."""

from gateway.formats.transfer.rendering import Rendering, render_table_1
from gateway.formats.transfer.reply import REPLY_TABLE, TRANSFER_REPLIES, RepliedRow, TransferReply
from gateway.formats.transfer.request import TransferRow, read_table_1, write_table_1

__all__ = [
    "REPLY_TABLE",
    "TRANSFER_REPLIES",
    "Rendering",
    "RepliedRow",
    "TransferReply",
    "TransferRow",
    "read_table_1",
    "render_table_1",
    "write_table_1",
]
