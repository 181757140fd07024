// The page of a table: its tools, its running totals and its messages.
import { button, make } from "./controls.js";
import { the } from "./dom.js";
import { fetchView } from "./panels.js";
import { CellField, placeBelow } from "./tables_field.js";
import { Grid, setText, showLoad } from "./tables_grid.js";
import { filled, Messages } from "./tables_messages.js";
import { ask } from "./tables_question.js";
import { Rows, textOf } from "./tables_rows.js";
import { Typing } from "./tables_typing.js";

/**
 * @typedef {import("./tables_rows.js").Row} Row
 * @typedef {import("./tables_grid.js").Column} Column
 */

/** The department stays chosen from one table to the next. */
let department = "";

/**
 * @param {HTMLElement} element
 * @param {string} place
 */
export function open(element, place) {
  /** @type {TablePage | undefined} */
  let page;
  return {
    async update(/** @type {string} */ entry) {
      if (page) return page.reload(entry);
      const view = await fetchView("tables", { place });
      if (!view || !element.isConnected) return;
      page ??= new TablePage(element, place, view);
      page.show(view, entry);
    },
    close: () => page?.close(),
  };
}

class TablePage {
  #search = /** @type {HTMLInputElement} */ (make("input", { type: "search", id: "table-filter" }));
  #departments = /** @type {HTMLSelectElement} */ (make("select", { id: "table-department" }));
  #more = /** @type {HTMLInputElement} */ (make("input", { type: "checkbox", id: "table-more" }));
  #loads = make("p", { id: "table-loads" });
  #help = make("p", { id: "cell-help" });
  #bubble = make("p", { id: "cell-refusal", "aria-hidden": "true", hidden: "" });
  #resizing = new ResizeObserver(() => this.#fitToSize());
  /** The row of the active cell, which stays active when others come and go.
   * @type {Row | undefined} */
  #activeRow;

  /**
   * @param {HTMLElement} element
   * @param {string} place
   * @param {any} view
   */
  constructor(element, place, view) {
    const words = /** @type {Record<string, string>} */ (view.words);
    this.element = element;
    this.place = place;
    this.view = view;
    this.words = words;
    this.rows = Rows.of(place, {
      changed: () => this.#followActiveRow(),
      replied: (reply, batch) => this.messages.showReply(reply, batch),
      waiting: () => element.setAttribute("aria-busy", "true"),
      settled: () => this.reload(),
    });
    this.grid = new Grid(this.rows, words);
    this.messages = new Messages(this.rows, words, {
      place,
      view: () => this.view,
      goTo: (cell) => this.#goTo(cell),
    });
    this.field = new CellField(words.suggestions);
    this.typing = new Typing(this.rows, this.grid, this.field, {
      draw: () => this.#draw(),
      allColumns: () => this.view.columns,
      skipped: (names) => {
        if (names.length)
          this.messages.note({ text: filled(words.skippedColumns, { name: names.join(", ") }) });
      },
    });
    this.grid.table.setAttribute("aria-label", view.title);
    this.grid.scroller.append(this.field.input);
    this.grid.scroller.addEventListener("scroll", () => this.#drawField());
    element.className = "tables";
    element.dataset.table = place;
    element.append(
      make("h2", {}, view.title),
      make("p", { class: "introduction" }, view.introduction),
      this.#tools(),
      ...(place === "lessons" ? [this.#loads] : []),
      this.grid.scroller,
      this.#help,
      ...this.messages.elements,
      this.field.list,
      this.#bubble,
    );
    this.#resizing.observe(this.grid.scroller);
    // On a phone this would bring up the keyboard.
    if (matchMedia("(hover: hover)").matches) this.#focus();
  }

  close() {
    this.typing.commit();
    this.#resizing.disconnect();
  }

  /** While edits are waiting, the table is fetched only after the last. */
  async reload(entry = "") {
    if ((this.rows.isBusy && !entry) || !this.element.isConnected) return;
    const view = await fetchView("tables", { place: this.place, shown: this.view.key });
    if (!view) return;
    const isSame = view.key === this.view.key;
    if (!isSame) this.messages.schoolChanged();
    this.show(isSame ? this.view : view, entry);
  }

  /**
   * @param {any} view
   * @param {string} entry
   */
  show(view, entry) {
    const isFirst = !this.grid.columns.length;
    this.view = view;
    this.grid.loads = view.loads;
    this.rows.update(view.rows);
    this.#showColumns();
    this.#showDepartments();
    this.#draw();
    if (isFirst) this.#filter();
    this.messages.showWarnings();
    this.messages.reviewNotes();
    if (entry) this.#showEntry(entry);
    this.element.setAttribute("aria-busy", String(this.rows.isBusy));
  }

  #tools() {
    const { words } = this;
    Object.assign(this.#search, { placeholder: words.filter, ariaLabel: words.filter });
    this.#departments.setAttribute("aria-label", words.department);
    this.#search.addEventListener("input", () => this.#filter());
    this.#departments.addEventListener("change", () => {
      department = this.#departments.value;
      this.#filter();
    });
    this.#more.addEventListener("change", () => {
      this.#showColumns();
      this.#draw();
    });
    const actions = /** @type {string[]} */ (this.view.actions);
    return make(
      "div",
      { class: "table-tools" },
      this.#search,
      this.#departments,
      ...(this.place === "lessons" ? [make("label", {}, this.#more, words.moreColumns)] : []),
      ...actions.map((each) => button(words[each], () => this.#act(each), { id: `table-${each}` })),
    );
  }

  /** A column that is shown stays while a cell is being typed in. */
  #showColumns() {
    const columns = /** @type {Column[]} */ (this.view.columns);
    const inUse = this.field.mode === "idle" ? [] : [this.grid.column.key];
    for (const batch of this.rows.refused) inUse.push(...batch.cells.map((each) => each.column));
    this.grid.showColumns(
      columns.filter((each) => each.isShown || this.#more.checked || inUse.includes(each.key)),
    );
  }

  #showDepartments() {
    const names = /** @type {string[]} */ (this.view.departments);
    if (!names.includes(department)) department = "";
    this.#departments.hidden = !names.length;
    this.#departments.replaceChildren(
      new Option(this.words.allDepartments, ""),
      ...names.map((each) => new Option(each, each, false, each === department)),
    );
  }

  #filter() {
    this.#activeRow = undefined;
    this.rows.filter(this.#search.value, department);
    this.messages.showWarnings();
    this.typing.goTo({ row: 0, column: this.grid.active.column });
  }

  /** @param {string} entry */
  #showEntry(entry) {
    this.#search.value = this.#departments.value = department = "";
    this.#filter();
    const row = this.rows.shown.findIndex((each) => each.entry === entry);
    if (row < 0) return;
    this.typing.goTo({ row, column: 0 });
    this.grid.select({ row, column: 0 }, { row, column: this.grid.columns.length - 1 });
    this.#draw();
    this.#focus();
  }

  #fitToSize() {
    if (this.field.input.matches(":focus")) this.grid.reveal(this.grid.active);
    this.#draw();
  }

  #focus() {
    this.field.input.focus({ preventScroll: true });
  }

  #followActiveRow() {
    const { active, corner } = this.grid;
    const row = this.#activeRow ? this.rows.shown.indexOf(this.#activeRow) : -1;
    if (row < 0) this.grid.select(active);
    else if (row === active.row) this.grid.select(active, corner);
    else this.grid.select({ ...active, row });
    this.#draw();
  }

  #draw() {
    const { grid } = this;
    if (!grid.columns.length) return;
    this.#activeRow = grid.row;
    grid.draw();
    this.#drawField();
    this.messages.showRefusals();
    this.#loads.replaceChildren(
      ...grid.row.loads.map((key) => {
        const load = grid.loads[key];
        const chip = make("span", {}, make("b", {}, load.name), ` ${load.text}`);
        showLoad(chip, load);
        return chip;
      }),
    );
    const isBlank = grid.selection.top === this.rows.shown.length - 1;
    for (const each of this.view.actions)
      the(`#table-${each}`)?.toggleAttribute("disabled", isBlank);
  }

  #drawField() {
    const { grid, field, words } = this;
    const { row, column, active } = grid;
    const typed = row.typed.get(column.key);
    const cause = typed && typed.batch.refusal?.cell === typed ? typed.batch.refusal.cause : "";
    if (field.mode === "idle") field.rest(textOf(row, column.key));
    field.names = this.view.names[column.kind] ?? [];
    field.input.readOnly = !column.isEditable;
    field.input.setAttribute("aria-invalid", String(cause !== ""));
    const label = filled(words.cell, { column: column.title, row: active.row + 1 });
    field.input.setAttribute("aria-label", label);
    for (const [side, pixels] of Object.entries(grid.boxOf(active)))
      field.input.style.setProperty(side, `${pixels}px`);
    setText(this.#help, column.hint || words.keys);
    setText(this.#bubble, cause);
    this.#bubble.hidden = !cause || !field.list.hidden;
    if (cause) placeBelow(this.#bubble, field.input);
  }

  /** @param {{row: Row, column: string}} [cell] */
  #goTo(cell) {
    if (cell) {
      this.#showColumns();
      const column = this.grid.columns.findIndex((each) => each.key === cell.column);
      this.typing.goTo({ row: this.rows.shown.indexOf(cell.row), column });
    }
    this.#focus();
  }

  /** @param {string} action */
  async #act(action) {
    const { rows, grid, words, place } = this;
    const { row } = grid;
    /** @type {(answer?: string, option?: boolean) => Promise<string | undefined>} */
    const send = async (answer, option) => {
      const reply = await rows.inTurn(() => rows.send(action, { row: row.name, answer, option }));
      if (answer === undefined || !reply?.refusal) this.messages.showReply(reply);
      return reply?.refusal;
    };
    if (action === "remove") rows.remove(grid.selection.rows);
    else if (action === "divide") send();
    else {
      const fetchText = () => fetchView("tables", { place, text: row.name ?? "" });
      const text = action === "text" && (await rows.inTurn(fetchText));
      if (text === undefined || this.element.querySelector("dialog")) return;
      const name = textOf(row, "name") || row.name;
      await ask(this.element, words, {
        label: filled(words[`${action}Question`], { name }),
        option: filled(words[`${action}Option`] ?? "", { name }),
        statement: text?.text,
        suggestions:
          action === "replace" ? this.view.rows.map((/** @type {Row} */ e) => e.name) : [],
        submit: send,
      });
    }
    this.#focus();
  }
}
