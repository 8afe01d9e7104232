// Draws only the rows in sight, so that 24,000 rows cost what 30 do.

import { isNumeric } from "./grid-rows.js";

const ROWS_DRAWN = 32;
const ROWS_ABOVE = 8;
const USUAL_ROW_HEIGHT = 30;

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export class View {
  constructor(root, columns, rows) {
    Object.assign(this, { columns, rows, drawn: new Map(), rowHeight: USUAL_ROW_HEIGHT });
    this.scroller = root.querySelector(".sheet-scroll");
    this.table = root.querySelector("table");
    [this.above, this.below] = [0, 1].map(() => element("tr", { className: "sheet-space", ariaHidden: "true" }, element("td")));
    this.table.tBodies[0].replaceChildren(this.above, this.below);
  }

  // One more than there are rows: typing in the last adds a row.
  get count() {
    return this.rows.list.length + 1;
  }

  draw() {
    this.rowHeight = this.drawn.values().next().value?.getBoundingClientRect().height || this.rowHeight;
    const top = Math.floor(this.scroller.scrollTop / this.rowHeight) - ROWS_ABOVE;
    const first = Math.max(0, Math.min(top, this.count - ROWS_DRAWN));
    const end = Math.min(this.count, first + ROWS_DRAWN);
    for (const [index, line] of this.drawn) {
      if (index >= first && index < end) continue;
      this.drawn.delete(index);
      if (line.contains(document.activeElement)) this.scroller.focus({ preventScroll: true });
      line.remove();
    }
    let previous = this.above;
    for (let index = first; index < end; index++) {
      if (!this.drawn.has(index)) previous.after(this.line(index));
      previous = this.drawn.get(index);
    }
    this.above.style.height = `${first * this.rowHeight}px`;
    this.below.style.height = `${(this.count - end) * this.rowHeight}px`;
    this.table.ariaRowCount = String(this.count + 1);
  }

  refresh() {
    this.draw();
    for (const index of this.drawn.keys()) this.fill(index);
  }

  line(index) {
    const cells = this.columns.map((column, at) => {
      const control = this.control(column);
      control.ariaLabel = `${column.label}${column.unit ? ` (${column.unit})` : ""}, row ${index + 1}`;
      control.tabIndex = -1;
      Object.assign(control.dataset, { row: index, column: at });
      return element("td", { className: `sheet-${column.kind}` }, control);
    });
    const line = element("tr", { ariaRowIndex: String(index + 2) }, element("th", { scope: "row" }), ...cells);
    line.dataset.row = index;
    this.drawn.set(index, line);
    this.fill(index);
    return line;
  }

  control(column) {
    if (column.kind !== "choice" && column.kind !== "flag") {
      return element("input", { autocomplete: "off", spellcheck: false, inputMode: isNumeric(column) ? "decimal" : "text" });
    }
    return element("select", {}, new Option("", ""), ...column.options.map(([value, words]) => new Option(words, value)));
  }

  fill(index) {
    const isNew = index === this.rows.list.length;
    this.drawn.get(index).cells[0].textContent = isNew ? "New" : String(index + 1);
    this.columns.forEach((column, at) => {
      const [control, text] = [this.cell(index, at), this.rows.text(index, column)];
      if (control.value !== text) control.value = text;
      // A pasted word that is not on the menu stays in sight until it is corrected.
      if (control.options && control.value !== text) control.add(new Option(text, text, true, true));
      if (!control.options) control.placeholder = isNew ? "" : column.placeholder;
      control.ariaInvalid = this.rows.fault(index, column) ? "true" : null;
    });
  }

  cell(index, at) {
    return this.drawn.get(index)?.cells[at + 1].firstChild;
  }

  reveal(index) {
    const [top, { scrollTop, clientHeight }] = [index * this.rowHeight, this.scroller];
    const least = top + this.rowHeight + this.table.tHead.offsetHeight - clientHeight;
    this.scroller.scrollTop = clientHeight ? Math.min(top, Math.max(scrollTop, least)) : top;
    this.draw();
  }

  // Tab reaches one cell only: the current one, or the first drawn when that has scrolled away.
  mark(row, column, [low, high]) {
    const entry = this.cell(row, column) ?? this.cell(Math.min(...this.drawn.keys()) + ROWS_ABOVE, column) ?? this.cell(0, 0);
    for (const control of this.table.querySelectorAll('[tabindex="0"]')) control.tabIndex = -1;
    if (entry) entry.tabIndex = 0;
    for (const [index, line] of this.drawn) {
      line.classList.toggle("sheet-current", index >= low && index <= high);
      line.ariaSelected = high > low && index >= low && index <= high ? "true" : null;
    }
  }
}
