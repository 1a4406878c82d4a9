"""The mail addresses that are safe in a header and in an SMTP command."""

import re
from typing import Annotated

from pydantic import AfterValidator

_ADDRESS = re.compile(r"[\w!#$%&'*+/=^`{|}~.-]+@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*", re.ASCII)


def is_address(text: str) -> bool:
    """Whether this is a bare ASCII address: no display name, no quoting, no encoded word."""
    return _ADDRESS.fullmatch(text) is not None


def _address(text: str) -> str:
    if not is_address(text):
        raise ValueError("write one bare mail address, such as name@example.com")
    return text


MailAddress = Annotated[str, AfterValidator(_address)]
