// A participant's month: annex 3 of the payments procedure, in three tables.

#import "layout.typ": *
#let data = json("data.json")

#show: sheet.with(
  "Centralizatorul tranzacțiilor PI", "Monthly summary of intraday trades",
  issuer: data.operator, landscape: true, size: 9pt,
  reference: data.participant + ", " + data.month.first() + ", versiunea " + data.version,
  mark: [
    #text(12pt, beside(strong(data.month.first()), data.month.last())) \
    #beside[Versiunea][Version] #data.version, #data.issued
  ],
)

#let figure-of(value) = if type(value) == array { value.join(", ") } else { value }

// The table of the annex's columns with these numbers. Rows of a fixed height need no measuring,
// which saves a third of the time, but cannot hold a list of dates.
#let days(numbers, widths, height: 11pt) = {
  let columns = numbers.map(number => data.columns.at(number))
  let groups = columns.map(column => column.group).dedup().map(group => table.cell(
    colspan: columns.filter(column => column.group == group).len(),
    above(strong(group.first()), group.last()),
  ))
  let titles = columns.map(column => [#beside(..column.title) \ #column.measure])
  let total-row = data.rows.len() + 3
  set text(8.5pt)
  set par(leading: 0.4em)
  table(
    columns: widths, rows: (auto, auto, auto, height),
    inset: (x: 3pt, y: 2.7pt), stroke: hairline,
    align: (x, y) => if y < 3 or x == 0 { center + horizon } else { right },
    fill: (x, y) => if y < 3 or y == total-row { shade },
    table.header(..groups, ..titles, ..numbers.map(str)),
    ..data.rows.map(row => numbers.map(number => figure-of(row.at(number)))).flatten(),
    [*TOTAL*], ..numbers.slice(1).map(number => strong[#data.totals.at(number)]),
  )
}

// A long month gives each table a page. In a short one they share pages, and none is split.
#let part(ro, en, body) = if data.rows.len() > 12 {
  section(ro, en)
  body
  pagebreak(weak: true)
} else {
  block(breakable: false, above: 1.6em, section(ro, en) + body)
}
#let trade-widths = (22mm, 1fr, 1.05fr, 1fr, 1fr, 0.8fr, 1fr, 1.05fr, 1fr, 1.1fr)

Participant: #strong(data.name) (#data.participant) \
#beside[Emitent][Issued by]: #data.operator

#part(
  [Drepturile participantului], [The participant's rights], days(range(10), trade-widths),
)
#part(
  [Obligațiile participantului], [The participant's obligations],
  days((0, ..range(10, 19)), trade-widths),
)
#part([Plăți și regularizare], [Payments and regularisation], grid(
  columns: (1fr, 104mm), column-gutter: 9mm,
  days((0, ..range(19, 23)), (22mm, 30mm, 30mm, 1fr, 1fr), height: auto),
  {
    ledger(
      columns: (1fr, auto), align: (left, right),
      beside[*Regularizarea lunii*][The month's regularisation], [RON],
      ..data.regularisation.map(((words, amount)) => (
        above(..words), if amount == none [—] else { strong(amount) },
      )).flatten(),
    )
    if data.regularisation.last().last() == none {
      above(strong(data.unequal.first()), data.unequal.last())
    }
    v(3mm)
    ledger(
      columns: (1fr, auto, auto), align: (left, right, right),
      above[*Total în orele României*][Totals in Romanian hours],
      [#beside[Cantitate][Quantity] \ MWh], [#beside[Valoare][Value] \ RON],
      ..data.romanian_hours.map(((words, ..figures)) => (beside(..words), figures)).flatten(),
    )
    v(3mm)
    set text(8.5pt)
    prose[
      Zilele de livrare sunt în ore CET; ora României este cu o oră înainte. Coloana 9 adună
      coloanele 2, 3, 7 și 8, iar coloana 18 adună coloanele 11, 12, 16 și 17. OP: ordin de plată.
      IDD: debitare directă. SGB: garanție executată.
    ][
      Delivery days are in CET; Romanian time is one hour ahead. Column 9 adds columns 2, 3, 7 and
      8, and column 18 adds columns 11, 12, 16 and 17. OP: payment order. IDD: direct debit. SGB:
      called guarantee.
    ]
  },
))
