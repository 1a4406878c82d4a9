// The direct debit mandate: annex 1 of the payments procedure, filled in as its 6.1 says.

#import "layout.typ": *
#let data = json("data.json")

#show: sheet.with(
  "Mandat de debitare directă SEPA", "SEPA Direct Debit mandate",
  issuer: data.creditor.name, reference: data.participant, size: 9.5pt, has-figures: false,
  mark: room(height: 13mm, align(left, beside[Pentru bancă: siglă, cod de bare][For the bank])),
)

#let tick(ticked, label) = box(grid(
  columns: 2, column-gutter: 4pt, align: horizon,
  rect(width: 9pt, height: 9pt, inset: 0pt, stroke: 0.6pt, if ticked {
    align(center + horizon, text(8pt, weight: "bold", "X"))
  }),
  label,
))
#let fields = facts.with(labels: 48%, inset: 3.8pt)
#let to-fill = box(width: 100%, repeat(gap: 2pt, text(fill: muted)[.]))
#let known(value) = if value == none { to-fill } else { value }
#let stays-empty = text(0.9em, fill: muted, beside[nu se completează][leave empty])
#let core = data.scheme == "CORE"

#let identity(company, id-label) = (
  beside[Denumire, nume\*][Name], strong(company.name),
  id-label, company.tax_id.trim("RO", at: start),
  beside[Adresă (stradă, oraș)\*][Address], joined(company.street, company.city, company.county),
  beside[Cod poștal\*][Postcode], known(company.postcode),
  beside[Cod de țară\*][Country code], company.country,
)

#section[Mandatul][The mandate]
#fields(
  beside[Schemă\*][Scheme],
  stack(
    spacing: 4pt,
    tick(core and data.debtor_is_person, beside[CORE, persoană fizică][natural person]),
    tick(core and not data.debtor_is_person, beside[CORE, persoană juridică][legal person]),
    tick(data.scheme == "B2B", beside[B2B, persoană juridică][legal person]),
  ),
  beside[Referința mandatului (UMR)\*][Mandate reference], known(data.mandate),
  beside[Tipul plății\*][Type of payment],
  [#tick(false, beside[singulară][one-off]) #h(1em) #tick(true, beside[recurentă][recurrent])],
  beside[Sumă fixă, valută][Fixed amount, currency], stays-empty,
  beside[Limită maximă, valută][Upper limit, currency], stays-empty,
  beside[Data primei colectări][First collection], to-fill,
  beside[Data ultimei colectări][Last collection], stays-empty,
)

#section[Plătitorul (debitorul)][The payer (debtor)]
#fields(
  [IBAN\*], strong(data.debtor.iban),
  beside[Banca][Bank], known(data.debtor.bic),
  ..identity(data.debtor, beside[CUI sau CNP\*][Tax id]),
  beside[Persoana în numele căreia se plătește][On behalf of], to-fill,
  beside[Cod de identificare la beneficiar][Code with the creditor], data.participant,
)

#section[Beneficiarul (creditorul)][The payee (creditor)]
#fields(
  beside[Identificatorul creditorului\*][Creditor identifier], strong(data.creditor_id),
  ..identity(data.creditor, beside[CUI\*][Tax id]),
  beside[Beneficiarul final][Ultimate creditor], to-fill,
  beside[Codul beneficiarului final][Ultimate creditor's code], to-fill,
)

#block(breakable: false, above: 1.3em)[
  #set text(8.5pt)
  #prose[
    Semnând, îi permiteți creditorului să ceară debitarea contului de mai sus ori de câte ori este
    nevoie, iar băncii dumneavoastră să plătească sumele cerute, până când revocați mandatul.
    Acceptați totodată ca banca dumneavoastră, creditorul, banca acestuia și TRANSFOND S.A. să vă
    prelucreze datele personale, în condițiile legii, pentru aceste debitări. Drepturile pe care le
    aveți, și asupra acestor date, sunt cele din contractul cu banca. Asteriscul arată un câmp
    obligatoriu. După încheierea mandatului la bancă, trimiteți-i creditorului o copie scanată.
  ][
    By signing, you allow the creditor to ask for the above account to be debited whenever needed,
    and your bank to pay the amounts asked, until you revoke the mandate. You also agree that your
    bank, the creditor, its bank and TRANSFOND S.A. process your personal data for these debits, as
    the law allows. Your rights, over that data too, are those in your contract with the bank. An
    asterisk marks a required field. Once your bank has the mandate, send the creditor a scan.
  ]
  #set text(9.5pt)
  #side-by-side(
    room(height: 17mm, beside[Data semnării\*][Date of signature]),
    room(height: 17mm, beside[Semnătura plătitorului\*][Payer's signature]),
  )
]
