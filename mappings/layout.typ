// What all printed documents share. A site's own copy changes the look of them all.

#let accent = rgb("1f3a5f")
#let muted = luma(85)
#let shade = rgb("edf1f6")
#let hairline = 0.4pt + luma(160)

#let english(body) = text(lang: "en", style: "italic", weight: "regular", fill: muted, body)

// Romanian and English: side by side, one above the other, and as two paragraphs.
#let beside(ro, en) = [#ro #english[\/ #en]]
#let above(ro, en) = [#ro \ #english(text(0.9em, en))]
#let prose(ro, en) = block(breakable: false, spacing: 1.1em, {
  set par(spacing: 0.7em)
  par(ro)
  par(english(en))
})

#let lei(amount) = box[#amount RON]

#let joined(..parts) = parts.pos().filter(part => part not in (none, "")).join(", ")

#let address(company) = joined(
  company.street, company.city, company.county, company.postcode, company.country,
)

#let section(ro, en) = block(
  width: 100%, above: 1.6em, below: 0.5em, inset: (bottom: 3pt), sticky: true,
  stroke: (bottom: 0.7pt + accent),
  beside(text(weight: "bold", fill: accent, ro), en),
)

// Labels and their values, given in turn.
#let facts(labels: 43%, inset: 4.5pt, ..cells) = table(
  columns: (labels, 1fr), inset: (left: 0pt, right: 6pt, y: inset),
  stroke: (x, y) => if y > 0 { (top: hairline) },
  ..cells,
)

// A table of figures. Its first `headings` rows are shaded.
#let ledger(headings: 1, inset: (x: 4pt, y: 5pt), ..cells) = table(
  inset: inset,
  stroke: (x, y) => (bottom: hairline),
  fill: (x, y) => if y < headings { shade },
  ..cells,
)

#let party(ro, en, company) = {
  section(ro, en)
  strong(company.name)
  linebreak()
  address(company)
  linebreak()
  if company.vat_registered {
    let prefix = if company.country == "RO" and not company.tax_id.starts-with("RO") [RO]
    [#beside[Cod de TVA][VAT number]: #prefix#company.tax_id]
  } else {
    [#beside[Cod fiscal][Tax id]: #company.tax_id]
  }
  if company.iban != "" [ \ IBAN: #company.iban]
  if company.bic != none [ \ BIC: #company.bic]
}

#let side-by-side(..parts) = block(
  above: 1.6em, below: 1.6em, grid(columns: (1fr, 1fr), column-gutter: 9mm, ..parts),
)

// Room to write or to sign in.
#let room(height: 20mm, label) = block(
  width: 100%, height: height, inset: 5pt, stroke: hairline, breakable: false, text(0.9em, label),
)

#let signed-note = text(0.9em, beside(
  [Semnătura electronică se află în fișierul PDF.], [The electronic signature is in the PDF file.],
))

#let number-and-date(number, date) = [
  #beside[Nr.][No.] #strong(box(number)) \
  #beside[Data][Date] #strong(date)
]

// `mark` stands beside the title, and `reference` at the foot of every page.
#let sheet(
  ro, en, issuer: "", reference: "", mark: none, landscape: false, size: 10pt, has-figures: true,
  body,
) = {
  set document(title: ro + " " + reference, author: issuer, date: none)
  set text(
    font: "Libertinus Serif", size: size, lang: "ro", hyphenate: false, ligatures: false,
    number-type: "lining", number-width: "tabular",
  )
  set par(leading: 0.5em, spacing: 0.95em)
  set page(
    paper: "a4",
    flipped: landscape,
    margin: if landscape { (x: 12mm, top: 11mm, bottom: 15mm) } else { (x: 19mm, y: 17mm) },
    footer: context text(8pt, fill: muted)[
      #ro #reference #h(1fr)
      #if has-figures { english[The comma marks decimals.] }
      #h(6mm) #counter(page).display("1 / 1", both: true)
    ],
  )
  grid(
    columns: (auto, 1fr), column-gutter: 6mm, align: (left, right),
    stack(spacing: 8pt, text(17pt, weight: "bold", fill: accent, ro), text(12pt, english(en))),
    mark,
  )
  v(3mm)
  body
}
