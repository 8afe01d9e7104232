#import "parts.typ": *
#show: sheet

#let meter(row) = if row.utilisation != none {
  box(width: 45pt, height: 5pt, fill: rgb("#e3e8ed"), {
    place(rect(width: 30pt * calc.min(row.utilisation, 1.5), height: 5pt, fill: colour(row.tone)))
    place(dx: 30pt, dy: -1pt, rect(width: 0.6pt, height: 7pt, fill: colour("ink")))
  })
  h(1fr)
  row.percent
}

#let criteria(rows) = if rows.len() > 0 {
  set table.cell(breakable: false)
  table(
    columns: (1fr, auto, auto, 100pt, auto),
    align: (left, right, right, left, left).map(side => side + horizon),
    head("Criterion", "Demand", "Limit", "Utilisation", "Verdict"),
    ..rows.map(row => (
      [#row.label #if row.under != "" [\ #small(row.under)]], row.demand, row.limit, meter(row), badge(row.status),
    )).flatten(),
  )
}

#let working(steps) = if steps.len() > 0 {
  caption("Working")
  set text(size: 0.9em)
  set table.cell(breakable: false)
  table(
    columns: (2fr, 3fr, auto), align: (left, left, right),
    head("Step and source", "Formula and numbers", "Result"),
    ..steps.map(step => (
      [#step.label #if step.source != "" [\ #small(step.source)]],
      (step.formula, step.numbers).filter(part => part != "").join("\n"),
      step.value,
    )).flatten(),
  )
}

#let findings(item) = {
  if item.summary != "" { block(sticky: item.figures.len() > 0, item.summary) }
  lines(item.advice + item.notes)
  criteria(item.criteria)
  pictures(item.figures)
  for one in item.tables { data-table(one) }
  working(item.working)
}

#title(data.kind + " report")

#if data.out_of_date {
  panel("near")[
    *Out of date.* These have changed since this run, so its verdict no longer speaks for the plan.
    #table(columns: (2fr, 1fr, 1fr), head("What", "In this run", "Now"), ..data.changes.flatten())
    #if data.more_changes [There are more changes than these.]
  ]
}
#verdict
#if data.review.state == "exception" {
  panel("near")[*Accepted as an exception.* This plan has not passed. The reason given: #data.signatures.last().last()]
}

#if data.reviewable [
  = Review
  #if data.signatures.len() == 0 [This run has not been submitted for review.] else {
    table(columns: (auto, auto, auto, 1fr), head("Step", "By", "When", "Comment"), ..data.signatures.flatten())
  }
]

#if data.advice.len() > 0 [
  = #data.advice_title
  #if data.advice_note != "" { small(data.advice_note) }
  #for item in data.advice {
    caption(item.heading)
    lines(item.missing + item.lines)
  }
]

#if data.criteria.len() > 0 [
  = Criteria, worst first
  #criteria(data.criteria)
]

#for check in data.checks [
  = #check.title #h(1fr) #text(size: 9pt, badge(check.status))
  #findings(check)
  #if check.sources.len() > 0 { par(small("Sources of the criteria: " + check.sources.join("; "))) }
  #for detail in check.details [
    == #detail.title
    #findings(detail)
  ]
]

= Inputs
#for section in data.inputs [
  == #section.title
  #facts(section.facts)
  #for one in section.tables { data-table(one) }
]

= The record
#facts(data.solvers)

#data.versions #data.printed.

#table(
  columns: (1fr, auto),
  [This run's inputs and results: log entry #data.recorded.number], hash(data.recorded.hash),
  [The log when this was printed: entry #data.head.number], hash(data.head.hash),
)
Keep this report away from the installation. If Audit, Log, Verify no longer finds these hashes, the history has been
rewritten or shortened since.
