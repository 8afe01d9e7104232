#import "parts.typ": *
#show: sheet

#let warning = if data.out_of_date {
  "Out of date. The plan has changed since this check. Do not work from this sheet."
} else if data.review.state == "exception" {
  "Accepted as an exception: this plan has not passed. Reason: " + data.signatures.last().last()
} else if not data.passed {
  "This plan has not passed. Do not work from this sheet."
} else if data.review.state == "returned" {
  "The reviewer has returned this plan. Do not work from this sheet."
}

#let page-body(size, drawn) = {
  set text(size: size)
  title(data.crew + "'s sheet")
  if warning != none { panel("fail", text(size: 1.3em, weight: "bold", warning)) }
  verdict
  for one in data.tables { data-table(one) }
  if drawn > 0pt {
    v(0.8em)
    pictures(data.drawings, columns: calc.clamp(data.drawings.len(), 1, 3), tallest: drawn)
  }
  v(0.8em)
  let decided = data.review.state in ("approved", "exception")
  par(if decided { data.signatures.last().slice(0, 3).join(", ") } else { data.review.words + "." })
  v(1.8em)
  grid(columns: (1fr, 1fr, 1fr), gutter: 1em, ..("Done by", "Inspected by", "Date and time").map(
    words => block(width: 100%, stroke: (top: 0.5pt), inset: (top: 3pt), small(words)),
  ))
}

// The largest lettering that fits one page, giving up the drawings last. A longer list runs on rather than be cut.
#let attempts = ((10pt, 55mm), (9pt, 45mm), (8pt, 38mm), (7pt, 30mm), (8pt, 0pt), (7pt, 0pt), (6pt, 0pt))
#context {
  let fits(attempt) = measure(page-body(..attempt), width: 178mm).height <= 253mm
  let chosen = attempts.find(fits)
  page-body(..if chosen == none { (8pt, 0pt) } else { chosen })
}
