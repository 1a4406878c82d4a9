"""Romanian IBANs take a short cut, which must judge as python-stdnum does."""

from hypothesis import given, settings
from hypothesis import strategies as st
from stdnum import iban

from gateway.formats import identifiers


def is_taken(text):
    try:
        return identifiers.iban(text) == iban.compact(text)
    except ValueError:
        return False


@settings(deadline=None, max_examples=30)
@given(st.from_regex(r"[A-Z]{3}[A-Z0-9][A-Z0-9]{15,17}", fullmatch=True))
def test_an_account_is_taken_with_the_same_check_digits_as_by_stdnum(account):
    for digits in range(100):
        text = f"RO{digits:02}{account}"
        assert is_taken(text) == iban.is_valid(text)
