// The grid: a table that is edited in place. See templates/forms/grid.html.

import { exportRows, openImport } from "./grid-import.js";
import { isBlank, numberIn, plainBlock, Rows, shown } from "./grid-rows.js";
import { element, View } from "./grid-view.js";

const PAGE_ROWS = 10;
const FAULTS_LISTED = 5;
const KEYS = "Shift with ↑ or ↓ selects rows, Ctrl+D fills down, Esc leaves the table.";
const FRAME = /^\s*(?:#|fr(?:ame)?\.?)\s*(.+)$/i;

class Grid {
  constructor(root) {
    const [totals, errors] = ["totals", "errors"].map((name) => JSON.parse(root.dataset[name]));
    this.root = root;
    this.columns = JSON.parse(root.dataset.columns);
    this.totalled = this.columns.filter((column) => totals.includes(column.name));
    this.rows = new Rows(root.querySelector("input[type=hidden]"), errors);
    this.view = new View(root, this.columns, this.rows);
    this.row = this.anchor = Math.min(errors[0]?.[0] ?? 0, this.rows.list.length);
    this.column = 0;
    this.listen();
    this.redraw();
    this.view.reveal(this.row);
  }

  listen() {
    const { root, view } = this;
    view.scroller.tabIndex = -1;
    view.scroller.addEventListener("scroll", () => (view.draw(), this.mark()), { passive: true });
    view.scroller.addEventListener("keydown", (event) => this.pressed(event));
    view.table.addEventListener("mousedown", (event) => this.pointed(event));
    view.table.addEventListener("focusin", (event) => this.entered(event.target));
    view.table.addEventListener("focusout", (event) => this.left(event.target));
    view.table.addEventListener("input", (event) => this.typed(event));
    view.table.addEventListener("change", (event) => event.stopPropagation());
    root.addEventListener("click", (event) => event.target.dataset.do && this.run(event.target.dataset.do));
    root.addEventListener("grid:replace", ({ detail }) => this.change(() => (this.rows.list = detail)));
    root.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
    root.addEventListener("drop", (event) => event.dataTransfer.files[0] && (event.preventDefault(), this.import(event.dataTransfer.files[0])));
  }

  get selection() {
    return [Math.min(this.row, this.anchor), Math.max(this.row, this.anchor)];
  }

  get isEmpty() {
    return this.rows.list.every(isBlank);
  }

  part(name) {
    return this.root.querySelector(`[data-${name}]`);
  }

  // Drawing

  redraw() {
    this.view.refresh();
    this.mark();
    this.part("total").textContent = this.rows.summary(this.totalled);
    this.part("do=undo").disabled = !this.rows.history.length;
    this.listFaults();
  }

  mark() {
    const [low, high] = this.selection;
    this.view.mark(this.row, this.column, [low, high]);
    this.part("do=remove").textContent = high > low ? `Remove ${high - low + 1} rows` : "Remove row";
  }

  listFaults() {
    const items = [];
    this.rows.list.forEach((row, index) => {
      if (items.length > FAULTS_LISTED || !this.rows.faults.has(row)) return;
      this.columns.forEach((column, at) => {
        const fault = this.rows.fault(index, column);
        const link = { type: "button", textContent: `Row ${index + 1}, ${column.label}`, onclick: () => this.go(index, at) };
        if (fault) items.push(element("li", {}, element("button", link), ` ${fault}`));
      });
    });
    const more = items.length > FAULTS_LISTED ? [element("li", {}, "More follow.")] : [];
    this.part("faults").replaceChildren(...items.slice(0, FAULTS_LISTED), ...more);
  }

  say(text) {
    this.part("hint").textContent = text;
  }

  // Moving

  go(row, column = this.column, extend = false) {
    const anchor = this.anchor;
    this.row = Math.max(0, Math.min(row, this.rows.list.length));
    this.column = Math.max(0, Math.min(column, this.columns.length - 1));
    this.view.reveal(this.row);
    const control = this.view.cell(this.row, this.column);
    control.focus();
    control.select?.();
    this.anchor = extend ? anchor : this.row;
    this.mark();
  }

  entered(control) {
    this.row = this.anchor = Number(control.dataset.row);
    this.column = Number(control.dataset.column);
    this.typing = false;
    this.mark();
    const column = this.columns[this.column];
    const [frames, x] = [this.frames(column), numberIn(control.value)];
    const frame = frames && (Number.isNaN(x) ? "Metres, or a frame such as #42." : `Frame ${shown((x - frames.zero) / frames.spacing)}.`);
    this.say(this.rows.fault(this.row, column) || [frame, column.help].filter(Boolean).join(" ") || KEYS);
  }

  pointed(event) {
    const line = event.target.closest("tr[data-row]");
    if (!line || !(event.shiftKey || event.target.matches("th"))) return;
    event.preventDefault();
    this.go(Number(line.dataset.row), Number(event.target.dataset.column ?? this.column), event.shiftKey);
  }

  pressed(event) {
    if (event.isComposing || event.altKey) return;
    const action = event.ctrlKey || event.metaKey ? this.shortcut(event) : this.movement(event);
    if (!action) return;
    event.preventDefault();
    action();
  }

  shortcut({ key }) {
    return {
      Enter: () => this.run("add"),
      Delete: () => this.run("remove"),
      Home: () => this.go(0, 0),
      End: () => this.go(this.rows.list.length - 1),
      d: () => this.fillDown(),
      z: () => this.run("undo"),
    }[key];
  }

  movement({ key, shiftKey, target }) {
    const rows = { ArrowUp: -1, ArrowDown: 1, PageUp: -PAGE_ROWS, PageDown: PAGE_ROWS }[key];
    if (rows) return () => this.go(this.row + rows, this.column, shiftKey);
    if (key === "Enter") return () => this.go(this.row + (shiftKey ? -1 : 1));
    if (key === "Escape") return () => this.part("do=add").focus();
    if (key === "Tab") {
      const next = this.row * this.columns.length + this.column + (shiftKey ? -1 : 1);
      const inside = next >= 0 && next < this.view.count * this.columns.length;
      return inside && (() => this.go(Math.floor(next / this.columns.length), next % this.columns.length));
    }
    // Sideways the arrows move the caret until it reaches the end of the text.
    const { selectionStart: start = 0, selectionEnd: end = Infinity, value = "" } = target;
    if (key === "ArrowLeft" && !shiftKey && start === 0) return () => this.go(this.row, this.column - 1);
    if (key === "ArrowRight" && !shiftKey && end >= value.length) return () => this.go(this.row, this.column + 1);
    return null;
  }

  // Changing

  change(work) {
    this.rows.remember();
    this.typing = false;
    work();
    this.stored();
  }

  stored() {
    this.rows.store();
    this.redraw();
  }

  typed(event) {
    event.stopPropagation(); // the form hears from the hidden field, once that is up to date
    if (!this.typing) this.rows.remember();
    this.typing = true;
    const { dataset, value } = event.target;
    this.rows.set(Number(dataset.row), this.columns[dataset.column], value);
    this.stored();
  }

  frames(column) {
    const { frameSpacing, frameZero } = this.root.closest("form")?.dataset ?? {};
    const known = column.position && Number(frameSpacing) > 0;
    return known && { spacing: Number(frameSpacing), zero: Number(frameZero) || 0 };
  }

  left({ dataset, value }) {
    const column = this.columns[dataset.column];
    const [frames, frame] = [this.frames(column), numberIn(FRAME.exec(value)?.[1] ?? "")];
    if (!frames || Number.isNaN(frame)) return;
    this.rows.set(Number(dataset.row), column, String(Number((frames.zero + frame * frames.spacing).toFixed(6))));
    this.rows.store();
    queueMicrotask(() => this.redraw());
  }

  fillDown() {
    const [[low, high], column] = [this.selection, this.columns[this.column]];
    const from = high > low ? low : low - 1;
    if (from < 0) return;
    this.change(() => {
      for (let row = from + 1; row <= high; row++) this.rows.set(row, column, this.rows.text(from, column));
    });
  }

  run(action) {
    const [low, high] = this.selection;
    if (action === "import") return this.import();
    if (action === "csv" || action === "xlsx") {
      return exportRows(this.root, this.rows.list, action).catch((error) => this.say(error.message));
    }
    if (action === "undo") {
      this.rows.undo();
      this.typing = false;
      this.stored();
      return this.go(this.row);
    }
    // Until a cell has been chosen, rows are added at the end and none is removed.
    const chosen = this.typing !== undefined;
    if (action === "remove" && !chosen) return this.say("Click in the row to remove first.");
    const at = action === "add" ? Math.min(chosen ? high + 1 : Infinity, this.rows.list.length) : low;
    this.change(() => {
      if (action === "add") this.rows.list.splice(at, 0, {});
      else if (action === "remove") this.rows.list.splice(low, high - low + 1);
      else this.rows.list = [];
    });
    return this.go(at, action === "add" ? 0 : this.column);
  }

  // In and out

  pasted(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n\r]/.test(text.replace(/[\r\n]+$/, ""))) return;
    event.preventDefault();
    const [top, columns] = [this.selection[0], this.columns.slice(this.column)];
    const block = plainBlock(text, columns, this.isEmpty, this.columns.filter((column) => column.required).length);
    if (!block) return void this.import(text);
    this.change(() => block.cells.forEach((cells, down) => cells.forEach((cell, at) => this.rows.set(top + down, columns[at], cell))));
    const doubt = block.doubtful ? ` The point in ${block.doubtful} is taken as a decimal mark.` : "";
    this.say(`Pasted into ${block.cells.length} row${block.cells.length > 1 ? "s" : ""}.${doubt}`);
  }

  copied(event) {
    const [low, high] = this.selection;
    if (low === high) return;
    const lines = this.rows.list.slice(low, high + 1).map((row) => this.columns.map(({ name }) => row[name] ?? "").join("\t"));
    event.clipboardData.setData("text/plain", lines.join("\n"));
    event.preventDefault();
  }

  import(source) {
    const accept = (rows, append) => {
      const kept = append ? this.rows.list.filter((row) => !isBlank(row)) : [];
      this.change(() => (this.rows.list = kept.concat(rows)));
      this.go(kept.length, 0);
      this.say(`${rows.length.toLocaleString("en-GB")} imported. Save the form to keep them.`);
    };
    openImport(this.root, source, !this.isEmpty, accept).catch((error) => this.say(error.message));
  }
}

const grids = new WeakMap();

function start() {
  for (const root of document.querySelectorAll("[data-grid]")) if (!grids.has(root)) grids.set(root, new Grid(root));
}

// Browsers send these to the page, not to the cell, when the cell is a menu.
const focusedGrid = () => grids.get(document.activeElement?.closest("[data-grid]"));
document.addEventListener("paste", (event) => focusedGrid()?.pasted(event));
document.addEventListener("copy", (event) => focusedGrid()?.copied(event));
document.addEventListener("htmx:load", start);
start();
