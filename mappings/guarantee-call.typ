// The demand for payment under a letter of guarantee, addressed to the operator's bank.

#import "layout.typ": *
#let data = json("data.json")

#show: sheet.with(
  "Cerere de plată", "Demand for payment under a letter of guarantee",
  issuer: data.operator.name, reference: data.reference,
  mark: number-and-date(data.reference, data.issued),
)

#let issuers = (
  own-bank: above[banca dumneavoastră][your bank],
  other-bank: above[altă bancă, cu avizarea dumneavoastră][another bank, advised by you],
  counter-guarantee: above(
    [banca dumneavoastră, pe baza unei contragaranții], [your bank, against a counter-guarantee],
  ),
)
#let reasons = (
  AM04: beside[fonduri insuficiente][insufficient funds],
  AC01: beside[număr de cont greșit][wrong account number],
  AC04: beside[cont închis][account closed],
  MD01: beside[mandat inexistent][no mandate],
  MD06: beside[rambursare cerută de plătitor][refund asked for by the payer],
  MS03: beside[motiv neprecizat][no reason given],
)
#let (owed-ro, owed-en) = data.owed_for
#let bic = if data.operator.bic != none [ (BIC #data.operator.bic)]

#prose[*Către banca la care este deschis contul central al Pieței Intrazilnice#bic*][
  To the bank that keeps the central account of the Intraday Market
]

#side-by-side(
  party([Beneficiarul garanției], [Beneficiary], data.operator),
  party([Ordonatorul garanției], [Applicant], data.participant),
)

#prose[
  Executăm scrisoarea de garanție bancară #strong(data.guarantee) și vă cerem să ne plătiți
  #strong(lei(data.amount)), cu data finalizării #strong(data.value_date). Declarăm că ordonatorul
  ne datorează această sumă pentru #owed-ro, că debitarea directă a contului său a fost refuzată și
  că, până la data acestei cereri, nu am încasat suma pe altă cale.
][
  We call the letter of guarantee #data.guarantee and ask you to pay us #lei(data.amount), for value
  on #data.value_date. We declare that the applicant owes us this amount for #owed-en, that the
  direct debit of its account was refused, and that by the date of this demand the amount has not
  reached us in any other way.
]

#section[Scrisoarea de garanție][The letter of guarantee]
#facts(
  beside[Număr][Number], data.guarantee,
  beside[Emisă de][Issued by], issuers.at(data.issuer),
  beside[Valoare][Amount], lei(data.guarantee_amount),
  beside[Valabilă până la][Valid to], data.valid_to,
)

#section[Debitarea directă refuzată][The refused direct debit]
#facts(
  beside[Referință][Reference], data.refused_debit,
  beside[Data refuzului][Refused on], data.refused_on,
  beside[Motiv][Reason],
  if data.reason in reasons [#data.reason, #reasons.at(data.reason)] else { data.reason },
)

#section[Plata cerută][The payment demanded]
#facts(
  beside[Sumă][Amount], strong(lei(data.amount)),
  beside[Data finalizării][Value date], data.value_date,
  beside[În contul][To account], data.operator.iban,
  beside[Referința plății][Payment reference], strong(data.reference),
)

#prose[
  Vă rugăm să înscrieți referința #strong(box(data.reference)) în detaliile transferului.
][
  Please quote the reference #box(data.reference) on the transfer.
]

#block(above: 9mm, breakable: false)[#strong(data.operator.name) \ #signed-note]
