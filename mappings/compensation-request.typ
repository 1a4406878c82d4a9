// The request to set off a month's mutual debts, and its confirmation: annex 4 of the payments
// procedure.

#import "layout.typ": *
#let data = json("data.json")
#let (month-ro, month-en) = data.month

#show: sheet.with(
  "Solicitare de compensare", "Request for compensation",
  issuer: data.operator.name, reference: data.number, size: 9.5pt,
  mark: number-and-date(data.number, data.issued),
)

#let invoices(side, settled) = {
  let figures(row) = (row.amount, row.paid, row.open)
  let billed(label, row) = (
    label,
    if row.invoices == () [—] else {
      row.invoices.map(((number, date)) => [#number din #date]).join(linebreak())
    },
    ..figures(row),
  )
  ledger(
    columns: (auto, 1fr, 28mm, 28mm, 28mm), align: (left, left, right, right, right),
    inset: (x: 4pt, y: 3.6pt),
    table.header(
      above[*Tipul facturii*][Kind of invoice],
      above[*Seria, numărul și data*][Series, number and date],
      above[*Facturat*, RON][Invoiced], settled, above[*De compensat*][To set off],
    ),
    ..billed(beside[Energie][Energy], side.energy),
    ..billed(beside[Servicii][Services], side.service),
    [*Total*], none, ..figures(side.total).map(strong),
  )
}

#let days = data.answer_days
#let within-ro = if days == 1 [o zi] else if days < 20 [#days zile] else [#days de zile]
#let within-en = if days == 1 [one day] else [#days days]

#side-by-side(
  party([Inițiator], [From], data.operator),
  party([Către participantul], [To], data.participant),
)

#prose[
  Pentru livrările din #month-ro de pe Piața Intrazilnică, facturile și plățile înregistrate până
  la #data.issued lasă datoriile reciproce de mai jos. Vă propunem să le compensăm cu
  #strong(lei(data.amount)).
][
  For deliveries on the Intraday Market in #month-en, the invoices and payments recorded by
  #data.issued leave the mutual debts below. We propose to set them off for #lei(data.amount).
]

#section[Plătitor: inițiatorul. Beneficiar: participantul][What we owe on your invoices]
#invoices(data.theirs, above[*Plătit*][Paid])

#section[Plătitor: participantul. Beneficiar: inițiatorul][What you owe on our invoices]
#invoices(data.ours, above[*Încasat*][Collected])

#if data.participant.country == "RO" {
  prose[
    Vă rugăm să confirmați suma în cel mult #within-ro de la primire, în Sistemul Informatic de
    Compensare (SIC), și să ne trimiteți pe e-mail confirmarea de mai jos. Dacă aveți alte cifre,
    explicați-le într-o notă.
  ][
    Please confirm the amount within #within-en of receipt, in the national compensation system
    (SIC), and e-mail us the confirmation below. If your figures differ, explain them in a note.
  ]
} else {
  prose[
    Vă rugăm să semnați electronic confirmarea de mai jos și să ne trimiteți acest fișier pe e-mail
    în cel mult #within-ro de la primire. Dacă aveți alte cifre, explicați-le într-o notă.
  ][
    Please sign the confirmation below electronically and e-mail this file back to us within
    #within-en of receipt. If your figures differ, explain them in a note.
  ]
}

#beside[*Pentru inițiator*][For the initiator]: #signed-note

#block(breakable: false, above: 1.6em)[
  #let blank(width) = box(width: width, repeat(gap: 2pt)[.])
  #section[Confirmarea participantului][The participant's confirmation]
  #strong(data.participant.name), #data.participant.tax_id, IBAN #data.participant.iban

  #beside[Nr. de înregistrare][Registration no.] #blank(35mm) #h(1em)
  #beside[Data][Date] #blank(30mm)

  #prose[
    Acceptăm compensarea pentru #month-ro, potrivit solicitării #box(data.number), cu suma de
    #blank(32mm) RON. Obiecțiile, dacă există, sunt în nota alăturată.
  ][
    We accept the set-off for #month-en under request #box(data.number), for the amount entered
    above. Any objections are in the attached note.
  ]
  #grid(
    columns: (1fr, 1fr), column-gutter: 9mm,
    room(beside[Semnătura conducătorului societății][Head of the company]),
    room(beside[Semnătura conducătorului financiar-contabil][Head of finance]),
  )
]
