import asyncio
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from io import BytesIO
from zoneinfo import ZoneInfo

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ed25519, rsa
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, Encoding, pkcs12
from pyhanko.pdf_utils.generic import StreamObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader

from gateway.formats import pdf
from gateway.formats.pdf import Signer, self_signed, signers_of
from gateway.formats.pdf.specimens import REQUEST
from gateway.resources import Resources
from tests.pdfs import is_validly_signed, poppler, text_of

AT = datetime(2026, 11, 5, 10, 30, tzinfo=ZoneInfo("Europe/Bucharest"))
FROM, TO = datetime(2026, 1, 1, tzinfo=UTC), datetime(2028, 1, 1, tzinfo=UTC)
PASSWORD = "parolă"
AUTHORITY = "CN=Autoritatea de Probă,O=Certificări SA,C=RO"


@pytest.fixture(scope="module")
def unsigned():
    return pdf.compensation_request(REQUEST, Resources())


@pytest.fixture(scope="module")
def signer():
    return Signer.from_pkcs12(self_signed("Bursa de Probă", AT), None)


@pytest.fixture(scope="module")
def signed(signer, unsigned):
    return signer.sign(unsigned, reason="Solicitare de compensare", at=AT)


@pytest.fixture(scope="module")
def authority():
    return rsa.generate_private_key(65537, 2048)


def certified(key, subject, authority):
    name = x509.Name.from_rfc4514_string
    serial = 1 if subject == AUTHORITY else 2
    builder = x509.CertificateBuilder(name(AUTHORITY), name(subject), key.public_key(), serial)
    return builder.not_valid_before(FROM).not_valid_after(TO).sign(authority, SHA256())


def exported(key, certificate, chain=None):
    lock = BestAvailableEncryption(PASSWORD.encode())
    return pkcs12.serialize_key_and_certificates(None, key, certificate, chain, lock)


@pytest.fixture(scope="module")
def issued(authority):
    key = rsa.generate_private_key(65537, 2048)
    chain = [certified(authority, AUTHORITY, authority)]
    return exported(key, certified(key, "CN=Ștefan Țurcanu,C=RO", authority), chain)


def test_poppler_accepts_a_pades_signature_made_at_the_time_given(signed, unsigned):
    assert is_validly_signed(signed)
    report = poppler("pdfsig", signed, "-nocert")
    assert "ETSI.CAdES.detached" in report
    assert "Signing Time: Nov 05 2026 08:30:00" in report
    assert "Date" not in poppler("pdfinfo", signed)
    assert signed.startswith(unsigned)


def test_an_issued_certificate_signs_with_its_chain(issued, authority, unsigned):
    signer = Signer.from_pkcs12(issued, PASSWORD)
    assert (signer.subject, signer.valid_from, signer.valid_to) == (
        "CN=Ștefan Țurcanu,C=RO",
        FROM,
        TO,
    )
    signed = signer.sign(unsigned, reason="Factură", at=AT)
    assert is_validly_signed(signed)
    assert signers_of(signed) == ["CN=Ștefan Țurcanu,C=RO"]
    root = certified(authority, AUTHORITY, authority).public_bytes(Encoding.DER)
    assert root.hex().encode() in signed.lower()


def test_a_countersigned_request_names_both_signers(signer, signed, issued):
    both = Signer.from_pkcs12(issued, PASSWORD).sign(signed, reason="Confirmare", at=AT)
    assert is_validly_signed(both)
    assert signers_of(both) == [signer.subject, "CN=Ștefan Țurcanu,C=RO"]


def test_a_changed_byte_breaks_the_signature(signed):
    changed = signed.replace(b"SC-2026-10-P02", b"SC-2026-10-P03")
    assert changed != signed
    assert not is_validly_signed(changed)
    assert signers_of(changed) == []


def test_a_page_replaced_after_signing_breaks_the_signature(signed, issued):
    update, out = IncrementalPdfFileWriter(BytesIO(signed)), BytesIO()
    page = update.find_page_for_modification(0)[0]
    page.get_object()["/Contents"] = update.add_object(StreamObject(stream_data=b""))
    update.mark_update(page)
    update.write(out)
    assert text_of(out.getvalue()) == ""
    assert not is_validly_signed(out.getvalue())
    assert signers_of(out.getvalue()) == []
    again = Signer.from_pkcs12(issued, PASSWORD).sign(out.getvalue(), reason="Confirmare", at=AT)
    assert signers_of(again) == ["CN=Ștefan Țurcanu,C=RO"]


def test_an_unsigned_or_damaged_file_has_no_signers(unsigned, signed):
    for content in (unsigned, b"", b"%PDF-1.7\n", b"\xff" * 999, signed[:-200], signed[200:]):
        assert signers_of(content) == []
    assert not is_validly_signed(unsigned)


def test_each_signature_signs_its_own_digest_and_certificate_and_nothing_else(signer, unsigned):
    other = Signer.from_pkcs12(self_signed("Altă Bursă", AT), None)
    for number, each in enumerate([signer, other, signer, other]):
        signed = each.sign(unsigned, reason=str(number), at=AT)
        (signature,) = PdfFileReader(BytesIO(signed)).embedded_signatures
        found = {a["type"]: a["values"][0] for a in signature.signer_info["signed_attrs"].native}
        (named,) = found.pop("signing_certificate_v2")["certs"]
        assert named["cert_hash"] == signature.signer_cert.sha256
        assert found == {"content_type": "data", "message_digest": signature.compute_digest()}


def test_a_program_with_an_event_loop_can_sign(signer, unsigned):
    async def program():
        return signer.sign(unsigned, reason="Factură", at=AT)

    with ThreadPoolExecutor(1) as thread:  # The browser's tests may have a loop on this one.
        assert is_validly_signed(thread.submit(asyncio.run, program()).result())


def test_threads_share_a_signer(signer, unsigned):
    with ThreadPoolExecutor(4) as threads:
        copies = list(threads.map(lambda n: signer.sign(unsigned, reason=f"{n}", at=AT), range(8)))
    assert all(map(is_validly_signed, copies))


@pytest.mark.parametrize(
    ("password", "complaint"), [("wrong", "the password is wrong"), (None, "it needs a password")]
)
def test_a_wrong_password_is_named(issued, password, complaint):
    with pytest.raises(ValueError, match=complaint):
        Signer.from_pkcs12(issued, password)


def test_a_file_that_cannot_sign_is_refused_with_the_reason(authority):
    other = ed25519.Ed25519PrivateKey.generate()
    for content, complaint in [
        (b"-----BEGIN CERTIFICATE-----", "not a PKCS#12 file"),
        (exported(None, certified(authority, AUTHORITY, authority)), "and its private key"),
        (exported(other, certified(other, "CN=Alta", authority)), "an RSA or an ECDSA key"),
    ]:
        with pytest.raises(ValueError, match=complaint):
            Signer.from_pkcs12(content, PASSWORD)


def test_a_time_without_a_zone_is_refused(signer, unsigned):
    with pytest.raises(ValueError, match="time zone"):
        signer.sign(unsigned, reason="Factură", at=AT.replace(tzinfo=None))


def test_a_rehearsal_certificate_says_so_lasts_and_takes_any_name():
    signer = Signer.from_pkcs12(self_signed("a" + "ș" * 99, AT), None)
    assert signer.subject == f"CN=a{'ș' * 31},OU=Rehearsal only"
    assert (
        signer.valid_from < AT - timedelta(days=3650) < AT + timedelta(days=3650) < signer.valid_to
    )
