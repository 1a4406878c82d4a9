"""Ways to look at a month, and a participant's invoice written by hand."""

import csv
import io
from collections import Counter
from decimal import Decimal
from email import message_from_bytes, policy

from tests.sites import plain_xml

FIRST_DAY = ("P02", "P01", "10", "500.00"), ("P01", "P02", "4", "600.00")
SECOND_DAY = ("P02", "P06", "2", "-50.00"), ("P06", "P02", "1", "-30.00")


def standing(site, participant, month="2026-10"):
    (row,) = site.rows(f"month preview {month}", participant=participant)
    return row


def ubl(site, number):
    (path,) = site.sent(f"efactura/*_{number}_*")
    return plain_xml(path.read_bytes())


def lines(invoice):
    return [
        (line[1].text, line.findtext("LineExtensionAmount"), line.findtext(".//Item//ID"))
        for line in invoice
        if line.tag.endswith("Line")
    ]


def mails(site, words):
    """Those whose subject holds these words."""
    found = (message_from_bytes(p.read_bytes(), policy=policy.default) for p in site.sent("mail/*"))
    return [mail for mail in found if words in mail["Subject"]]


def attachments(mail):
    return {part.get_filename(): part.get_content() for part in mail.iter_attachments()}


def alert(site, code):
    return " ".join(site.column("alerts", "text", code=code, closed=None))


def postings(site, month="2026-10"):
    return list(
        csv.DictReader(io.StringIO(site("month", "journal", month).raw.decode("utf-8-sig")))
    )


def balances(site, month="2026-10"):
    """What the journal leaves on each account that is not at zero, debit above zero."""
    sums = Counter()
    for row in postings(site, month):
        for side, sign in ("debit", 1), ("credit", -1):
            whose = f" {row['participant']}" if row[side] in ("4111", "401") else ""
            sums[row[side] + whose] += sign * Decimal(row["amount"])
    return {account: str(amount) for account, amount in sums.items() if amount}


def their_invoice(number, seller, *items, vat="0.00", buyer="RO13278352", dated="2026-10-31"):
    """Each item is (name, MWh, net)."""
    net = sum(Decimal(item[2]) for item in items)

    def party(role, tax_id):
        return (
            f"<cac:{role}><cac:Party><cac:PartyTaxScheme><cbc:CompanyID>{tax_id}</cbc:CompanyID>"
            "</cac:PartyTaxScheme><cac:PartyLegalEntity><cbc:RegistrationName>Firma"
            f"</cbc:RegistrationName></cac:PartyLegalEntity></cac:Party></cac:{role}>"
        )

    def amount(name, value):
        return f'<cbc:{name}Amount currencyID="RON">{value}</cbc:{name}Amount>'

    schema, total = "urn:oasis:names:specification:ubl:schema:xsd", net + Decimal(vat)
    return "".join(
        [
            f'<Invoice xmlns="{schema}:Invoice-2" xmlns:cac="{schema}:CommonAggregateComponents-2"',
            f' xmlns:cbc="{schema}:CommonBasicComponents-2"><cbc:ID>{number}</cbc:ID>',
            f"<cbc:IssueDate>{dated}</cbc:IssueDate>",
            "<cbc:DocumentCurrencyCode>RON</cbc:DocumentCurrencyCode>",
            party("AccountingSupplierParty", seller),
            party("AccountingCustomerParty", buyer),
            f"<cac:TaxTotal>{amount('Tax', vat)}</cac:TaxTotal><cac:LegalMonetaryTotal>",
            amount("LineExtension", net) + amount("TaxExclusive", net),
            amount("TaxInclusive", total) + amount("Payable", total),
            "</cac:LegalMonetaryTotal>",
            *(
                "<cac:InvoiceLine>"
                f'<cbc:InvoicedQuantity unitCode="MWH">{mwh}</cbc:InvoicedQuantity>'
                f"{amount('LineExtension', value)}<cac:Item><cbc:Name>{name}</cbc:Name></cac:Item>"
                "</cac:InvoiceLine>"
                for name, mwh, value in items
            ),
            "</Invoice>",
        ]
    )
