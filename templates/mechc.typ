// The layout of a mechc report. It uses no packages, and no fonts but those that come with Typst.

#let accent = rgb("#12436d")
#let alarm = rgb("#a01830")
#let rule = 0.4pt + luma(150)
#let serif = "Libertinus Serif"

// Text.

#let quiet(body) = text(fill: luma(85), body)
#let code(body) = text(font: "DejaVu Sans Mono", size: 0.78em, hyphenate: false, body)
#let prose(body) = par(justify: true, body)
#let lead(body) = block(sticky: true, prose(body))
#let topic(title) = block(sticky: true, above: 1.5em, below: 0.8em, text(weight: "bold", fill: accent, title))

// A failure is white on dark, so that it stands out without colour too.
#let mark(passed) = if passed {
  text(size: 0.9em, weight: "bold")[PASS]
} else {
  box(fill: alarm, outset: (x: 3pt, y: 2.5pt), text(size: 0.9em, weight: "bold", fill: white)[FAIL])
}

// Formulas.

#let unit(symbol) = text(font: (serif, "New Computer Modern Math"), math.upright(symbol))
#let word(name) = text(font: serif, style: "italic", box(name))
#let tag(name) = math.upright(name)

// Shrinks what is wider than its room.
#let fitted(body, room) = {
  let width = measure(body).width
  if width > room { box(scale(room / width * 100%, origin: left, reflow: true, body)) } else { body }
}

#let equation(formula) = block(above: 1em, below: 1.1em, width: 100%, layout(size => {
  set text(top-edge: "bounds", bottom-edge: "bounds")
  align(center, fitted(box($display(formula)$), size.width))
}))

// Sides of an equation, which break at `=`. A side that may be too long even then comes as pieces, and breaks between them.
#let step(label, passed: none, long: false, first, ..sides) = block(breakable: long, above: 1.15em, below: 1.15em, width: 100%, {
  if label != none { block(below: 0.75em, text(size: 0.95em, label)) }
  pad(left: 7mm, layout(size => {
    let piece(body) = box($display(body)$)
    let joint = if passed == none { $=$ } else { $==> thin$ }
    let set-side(side, room, sign) = {
      if type(side) != array { return piece(sign + side) }
      let pieces = side
      let whole = piece(sign + pieces.join())
      if measure(whole).width <= room { return whole }
      pieces.at(0) = sign + pieces.at(0)
      pieces.map(part => fitted(piece(part), room)).join(h(0.22em) + sym.zws)
    }
    let head = set-side(first, size.width, none)
    let indent = calc.min(measure(head).width + 0.28em.to-absolute(), size.width / 4)
    set par(leading: 1.1em, justify: false)
    set text(top-edge: "bounds", bottom-edge: "bounds")
    par(hanging-indent: indent, {
      head
      for side in sides.pos() { h(0.28em) + sym.zws + set-side(side, size.width - indent, joint) }
      if passed != none { h(1fr) + box(inset: (x: 3pt), text(top-edge: "cap-height", bottom-edge: "baseline", mark(passed))) }
    })
  }))
})

// Tables.

// A centred number, with space in ems before it, or after it if negative, which lines its point up with the others.
#let num(digits, space) = if space > 0 { h(space * 1em) + digits } else { digits + h(-space * 1em) }
#let column(title, width, alignment, unit: none) = (title: title, width: width, alignment: alignment, unit: unit)
#let group(span, title) = table.header(level: 2, table.cell(colspan: span, align: left, fill: luma(243), emph(title)))

#let data-table(columns, number: none, caption: none, note: none, ..cells) = {
  let rows = cells.pos().len() / columns.len()
  let title(column) = {
    text(weight: "bold", column.title)
    if column.unit != none { if columns.len() > 4 { linebreak() } else { [ ] } + "[" + column.unit + "]" }
  }
  block(above: 1.2em, below: 1.3em, breakable: rows > 10, {
    set text(size: if columns.len() > 9 { 8pt } else { 9.2pt }, number-width: "tabular", hyphenate: false)
    if caption != none {
      block(sticky: true, below: 0.6em, [*Table #number:* #caption])
    }
    table(
      columns: columns.map(column => column.width),
      align: (x, y) => columns.at(x).alignment + top,
      inset: (x: if columns.len() > 9 { 2.5pt } else { 4.5pt }, y: 3.4pt),
      stroke: (x, y) => (top: if y == 1 { 0.5pt } else if y > 1 { 0.25pt + luma(205) }),
      table.header(table.hline(stroke: 0.8pt), ..columns.map(title)),
      ..cells,
      table.hline(stroke: 0.8pt),
    )
    if note != none { block(above: 0.6em, text(size: 8.5pt, note)) }
  })
}

// Figures and drawings.

#let picture(number, drawing, caption) = block(above: 1.3em, below: 1.4em, width: 100%, breakable: false, align(center, {
  layout(size => fitted(box(drawing), size.width))
  block(above: 0.5em, text(size: 9.2pt)[*Figure #number:* #caption])
}))

#let pair(a, b) = grid(columns: (1fr, 1fr), column-gutter: 2mm, a, b)

// A drawing at its true scale. The report's footer stands in the margin of its frame.
#let sheet(title, drawing) = page(
  paper: "a3",
  flipped: true,
  margin: (left: 230mm, right: 10mm, bottom: 10mm),
  header: none,
  footer-descent: 0pt,
  background: drawing,
  hide(heading(numbering: none, title)),
)

// Page one.

#let verdict(passed, sentence) = {
  let (word, fill, ink) = if passed == none {
    ([NO REQUIREMENTS], luma(243), black)
  } else if passed {
    ([PASSED], luma(243), black)
  } else {
    ([FAILED], alarm, white)
  }
  block(width: 100%, stroke: 1.2pt, fill: fill, inset: 9pt, above: 1.2em, text(fill: ink, grid(
    columns: (auto, 1fr),
    column-gutter: 14pt,
    align: horizon,
    text(size: 15pt, weight: "bold", tracking: 0.5pt, word), sentence,
  )))
}

#let contents() = {
  topic[Contents]
  set text(size: 9.5pt)
  outline(title: none, depth: 2, indent: 1.2em)
  pagebreak(weak: true)
}

#let report(title: "", author: "", number: "", revision: "", date: "", spec: "", body) = {
  set document(title: title, author: if author == "" { () } else { author }, date: none)
  set text(font: serif, size: 10.2pt, lang: "en", region: "gb")
  set smartquote(enabled: false)
  set par(leading: 0.58em, spacing: 0.95em)
  set page(
    paper: "a4",
    margin: (left: 24mm, right: 16mm, top: 22mm, bottom: 22mm),
    header: context if here().page() > 1 {
      block(width: 100%, inset: (bottom: 4pt), stroke: (bottom: rule), quiet(text(size: 8.5pt, fitted(box(title), 170mm))))
    },
    footer: block(width: 100%, inset: (top: 5pt), stroke: (top: rule), text(size: 8.5pt, grid(
      columns: (1fr, auto),
      column-gutter: 1em,
      (if number == "" { spec } else { number }) + ", revision " + if revision == "" { "–" } else { revision },
      context [page #here().page() of #counter(page).final().first()],
    ))),
  )
  set heading(numbering: "1.1")
  show heading: set text(fill: accent)
  show heading.where(level: 1): set text(size: 14pt)
  show heading.where(level: 2): set text(size: 11.8pt)
  show heading: set block(above: 1.6em, below: 0.85em)
  show math.equation: set text(size: 0.97em)
  set math.cases(gap: 0.6em)

  let field(name, value) = [#quiet(text(size: 7.5pt, name)) \ #value#hide[A]]
  table(
    columns: (1.25fr, 0.7fr, 0.9fr, 1.25fr),
    stroke: rule,
    inset: (x: 7pt, y: 5.5pt),
    table.cell(colspan: 4, inset: (x: 7pt, y: 9pt))[
      #quiet(text(size: 8.5pt, tracking: 1pt)[CALCULATION REPORT])
      #block(above: 9pt, text(size: 18pt, weight: "bold", fill: accent, title))
    ],
    field[Document number][#number], field[Revision][#revision], field[Date][#date], field[Specification][#spec],
    field[Prepared by][#author], table.cell(colspan: 2, field[Checked by, date][]), field[Approved by, date][],
  )
  body
}
