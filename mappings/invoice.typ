// An invoice or credit note.

#import "layout.typ": *
#let data = json("data.json")
#let credit = data.is_credit_note

#show: sheet.with(
  ..if credit { ("Factură de stornare", "Credit note") } else { ("Factură", "Invoice") },
  issuer: data.seller.name, reference: data.number,
  mark: number-and-date(data.number, data.issued),
)

// For each treatment without VAT: what stands in place of the rate, and the reason.
#let reverse-charge = above[Taxare inversă][Reverse charge]
#let untaxed = (
  reverse-charge: (reverse-charge, prose(
    [*Taxare inversă.* TVA se datorează de cumpărător (art. 331 alin. (2) lit. e) Cod fiscal).],
    [Reverse charge. The buyer accounts for the VAT (Romanian Fiscal Code, art. 331(2)(e)).],
  )),
  eu: (reverse-charge, prose(
    [*Taxare inversă.* TVA se datorează de cumpărător, în statul membru în care este stabilit.],
    [Reverse charge. The buyer accounts for the VAT in the member state where it is established.],
  )),
  non-eu: (above[Neimpozabil][Not taxable], prose(
    [*Neimpozabil în România.* Cumpărătorul este stabilit în afara Uniunii Europene.],
    [Not taxable in Romania. The buyer is established outside the European Union.],
  )),
)
#let rate(part) = if part.treatment in untaxed { untaxed.at(part.treatment).first() } else {
  part.rate
}

#side-by-side(
  party([Furnizor], [Seller], data.seller),
  party([Cumpărător], [Buyer], data.buyer),
)

#facts(
  beside[Perioada de livrare (ore CET)][Delivery period], data.period.join(" – "),
  beside[Moneda][Currency], data.currency,
  ..if data.exchange_rate != none {
    (beside[Curs BNR][BNR's rate], [#data.exchange_rate RON/#data.currency])
  },
  ..if data.due != none { (beside[Scadența][Due date], strong(data.due)) },
  ..if data.corrects != () {(
    beside[Corectează factura][Corrects invoice],
    data.corrects.map(((number, date)) => strong[#number din #date]).join(linebreak()),
  )},
)

#v(2mm)
#ledger(
  columns: (auto, 1fr, auto, auto, auto, auto),
  align: (right, left, right, right, right, right),
  table.header(
    above[*Nr.*][No.],
    above[*Denumire*][Description],
    [#above[*Cantitate*][Quantity] \ MWh],
    [#above[*Preț unitar*][Unit price] \ #data.currency/MWh],
    [#above[*Valoare*][Net amount] \ #data.currency],
    above[*Cota TVA*][VAT rate],
  ),
  ..data.lines.enumerate(start: 1).map(((position, line)) => (
    str(position), above(line.romanian, line.english),
    line.quantity, line.price, line.net, rate(line),
  )).flatten(),
)

#let taxed = data.subtotals.filter(part => part.treatment not in untaxed)
#let totals = (
  (beside[Total fără TVA][Total without VAT], data.net),
  ..taxed.map(part => (beside[TVA #part.rate din #part.net][VAT], part.vat)),
  if taxed.len() != 1 { (beside[Total TVA][Total VAT], data.vat) } else { () },
  if data.vat_in_lei != none { (beside[TVA în lei][VAT in lei], lei(data.vat_in_lei)) } else { () },
  if data.rounding != none { (beside[Rotunjire][Rounding], data.rounding) } else { () },
)
#align(right, block(breakable: false, table(
  columns: (auto, auto), align: (left, right), stroke: none, inset: (x: 4pt, y: 4.5pt),
  ..totals.flatten(),
  table.hline(stroke: 0.7pt + accent),
  ..(
    if credit { beside[*Total stornat*][Credited] } else { beside[*Total de plată*][Payable] },
    pad(left: 8mm, strong(box[#data.payable #data.currency])),
  ).map(table.cell.with(fill: shade)),
)))

#section[Mențiuni][Notes]
#for treatment in data.subtotals.map(part => part.treatment).dedup() {
  if treatment in untaxed { untaxed.at(treatment).last() }
}
#if credit {
  prose[Sumele de mai sus se scad din cele facturate anterior.][
    The amounts above are deducted from those invoiced before.
  ]
}
#if data.basis != none { prose(..data.basis) } else { prose[
  Valoarea însumează tranzacțiile din notele de decontare zilnice, iar prețul unitar este media lor.
  #if data.rounding != none [
    Rotunjirea aduce totalul la suma notelor, în care TVA se rotunjește la fiecare tranzacție.
  ]
][
  The amount sums the trades in the daily settlement notes, and the unit price is their average.
  #if data.rounding != none [
    The rounding brings the total to the sum of the notes, in which VAT is rounded for each trade.
  ]
] }

#block(breakable: false, above: 1.6em)[
  #section[Condiții de plată][Terms of payment]
  #prose(data.terms_romanian, data.terms_english)
  #v(2mm)
  #signed-note
]
