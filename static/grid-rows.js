// A grid's rows, apart from how they are drawn. Every cell is the text as typed.

const MAX_UNDO = 50;
const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/;
const EITHER = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

export const isNumeric = (column) => column.kind === "number" || column.kind === "whole";
export const isBlank = (row) => Object.values(row).every((text) => !text.trim());

// NaN for what only the server can settle, such as 1,250.
export function numberIn(text) {
  const typed = text.trim();
  if (typed.includes(",") && EITHER.test(typed)) return NaN;
  const spelling = typed.replace(/[\s']/g, "").replace("−", "-").replace(",", ".");
  return PLAIN.test(spelling) ? Number(spelling) : NaN;
}

export function shown(value) {
  const whole = Math.max(1, Math.floor(Math.log10(Math.abs(value) || 1)) + 1);
  return value.toLocaleString("en-GB", { maximumFractionDigits: Math.max(0, 5 - whole) });
}

export class Rows {
  // Rows are replaced, never changed, so a step of undo is a copy of the list alone.
  constructor(field, errors) {
    this.field = field;
    this.list = Rows.parse(field.value);
    this.history = [];
    this.faults = new WeakMap();
    for (const [index, column, message] of errors) {
      const row = this.list[index];
      if (row) this.faults.set(row, { ...this.faults.get(row), [column]: message });
    }
  }

  static parse(text) {
    try {
      const rows = JSON.parse(text || "[]");
      return rows.every((row) => Object.values(row).every((cell) => typeof cell === "string")) ? rows : [];
    } catch {
      return [];
    }
  }

  text(index, column) {
    return this.list[index]?.[column.name] ?? "";
  }

  fault(index, column) {
    return this.faults.get(this.list[index])?.[column.name] ?? "";
  }

  remember() {
    this.history.push([...this.list]);
    if (this.history.length > MAX_UNDO) this.history.shift();
  }

  undo() {
    this.list = this.history.pop() ?? this.list;
  }

  set(index, column, text) {
    while (this.list.length <= index) this.list.push({});
    const old = this.list[index];
    this.list[index] = { ...old, [column.name]: text };
    if (this.faults.has(old)) this.faults.set(this.list[index], { ...this.faults.get(old), [column.name]: "" });
  }

  // Blank rows are kept, so that the server's row numbers are ours.
  store() {
    this.field.value = JSON.stringify(this.list);
    this.field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  summary(totalled) {
    const filled = this.list.filter((row) => !isBlank(row));
    if (!filled.length) return "No rows yet";
    const totals = totalled.map((column) => {
      const sum = filled.reduce((total, row) => total + numberIn(row[column.name] || "0"), 0);
      return `${column.label} ${Number.isNaN(sum) ? "–" : shown(sum)} ${column.unit}`;
    });
    return [`${filled.length.toLocaleString("en-GB")} row${filled.length > 1 ? "s" : ""}`, ...totals].join(" · ");
  }
}

// The cells of a paste that can go straight into the grid at the cursor, or null for one that needs the
// preview: a whole table, headers, quotation marks, or figures that are not plain.
export function plainBlock(text, columns, gridIsEmpty, required) {
  const block = text.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
  const width = block[0].length;
  if (width > columns.length || text.includes('"') || block.some((cells) => cells.length !== width)) return null;
  if (gridIsEmpty && block.length > 1 && (width >= Math.max(2, required) || /[,;]/.test(block[0][0]))) return null;
  const figures = block.flatMap((cells) => cells.filter((cell, at) => cell && isNumeric(columns[at])));
  const comma = figures.some((cell) => cell.includes(",") && !EITHER.test(cell));
  const point = figures.some((cell) => cell.includes(".") && !EITHER.test(cell));
  if (comma === point && figures.some((cell) => EITHER.test(cell) && (comma || cell.includes(",")))) return null;
  const plain = (cell) => (comma && !point ? cell.replaceAll(".", "").replace(",", ".") : EITHER.test(cell) ? cell.replace(",", "") : cell);
  const cells = block.map((line) => line.map((cell, at) => (isNumeric(columns[at]) ? plain(cell) : optionFor(cell, columns[at]))));
  const readable = (line) => line.every((cell, at) => !cell || !isNumeric(columns[at]) || !Number.isNaN(numberIn(cell)));
  if (!cells.every(readable)) return null;
  return { cells, doubtful: comma || point ? undefined : figures.find((cell) => EITHER.test(cell)) };
}

function optionFor(text, column) {
  const named = column.options.filter(([, words]) => words.toLowerCase() === text.toLowerCase());
  return named.length === 1 ? named[0][0] : text;
}
