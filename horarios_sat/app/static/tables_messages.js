// What is said below a table: refusals, warnings of too many lessons, and news.
import { button, make } from "./controls.js";
import { all, the } from "./dom.js";
import { textOf } from "./tables_rows.js";

/**
 * @typedef {import("./tables_rows.js").Batch} Batch
 * @typedef {import("./tables_rows.js").Entry} Entry
 * @typedef {import("./tables_grid.js").Column} Column
 * @typedef {import("./tables_grid.js").Load} Load
 * @typedef {{text: string, button?: string, mistyped?: string[], meant?: string}} Note
 *
 * @typedef {object} Page
 * @property {() => {columns: Column[], loads: Record<string, Load>}} view
 * @property {(cell?: Entry) => void} goTo gives the table the focus again
 */

const MOST_NOTES = 2;
const MOST_WARNINGS = 3;

/**
 * @param {string} sentence
 * @param {Record<string, unknown>} values
 */
export function filled(sentence, values) {
  return sentence.replace(/\{(\w+)\}/g, (_, key) => String(values[key]));
}

export class Messages {
  #refusals = make("div", { id: "table-refusals", role: "alert" });
  #warnings = make("div", { id: "table-warnings", role: "status" });
  #notes = make("div", { id: "table-notes", role: "status" });
  #refusalsShown = "";
  #isOwnChange = false;
  #rows;
  #words;
  #page;
  elements = [this.#refusals, this.#warnings, this.#notes];

  /**
   * @param {import("./tables_rows.js").Rows} rows
   * @param {Record<string, string>} words
   * @param {Page} page
   */
  constructor(rows, words, page) {
    this.#rows = rows;
    this.#words = words;
    this.#page = page;
  }

  /** After an undo, the notes may no longer be true. */
  schoolChanged() {
    if (!this.#isOwnChange) this.#notes.replaceChildren();
    this.#isOwnChange = false;
  }

  /** Only those about the rows that the filter lets through. */
  showWarnings() {
    const { loads } = this.#page.view();
    const keys = new Set(this.#rows.shown.flatMap((row) => row.loads));
    const warnings = [...keys].map((key) => loads[key].warning).filter(Boolean);
    const count = warnings.splice(MOST_WARNINGS).length;
    if (count) warnings.push(filled(this.#words.moreWarnings, { count }));
    const text = warnings.join(" ");
    if (text !== this.#warnings.textContent)
      this.#warnings.replaceChildren(text && make("p", {}, text));
  }

  showRefusals() {
    const batches = [...this.#rows.refused];
    const sentences = batches.map((each) => this.#sentence(each));
    if (sentences.join() === this.#refusalsShown) return;
    this.#refusalsShown = sentences.join();
    const line = (/** @type {Batch} */ batch, /** @type {number} */ index) =>
      make(
        "p",
        {},
        make("span", {}, sentences[index]),
        button(this.#words.goToCell, () => this.#page.goTo(batch.refusal?.cell)),
        button(this.#words.discard, () => {
          this.#rows.discard(batch);
          this.#page.goTo();
        }),
      );
    this.#refusals.replaceChildren(...batches.map(line));
  }

  /**
   * A refusal that has no cell on screen goes to the page's own warning.
   * @param {any} reply
   * @param {Batch} [batch]
   */
  showReply(reply, batch) {
    if (!reply?.refusal) this.#isOwnChange = true;
    else if (!(batch && this.#notes.isConnected))
      Object.assign(the("#warning"), { textContent: reply.refusal, hidden: false });
    for (const note of reply?.notes ?? []) this.note(note, batch);
  }

  /**
   * @param {Note} note
   * @param {Batch} [batch] that it is about
   */
  note(note, batch) {
    const line = make("p", {}, make("span", {}, note.text));
    if (note.button && batch)
      line.append(
        button(note.button, () => {
          this.#correct(batch, note);
          line.remove();
          this.#page.goTo();
        }),
      );
    this.#notes.prepend(line);
    // Questions are counted apart, so that plain news does not push them out.
    const alike = all(note.button ? "p:has(button)" : "p:not(:has(button))", this.#notes);
    for (const old of alike.slice(MOST_NOTES)) old.remove();
  }

  /**
   * @param {Batch} batch
   * @param {Note} note
   */
  #correct(batch, { mistyped = [], meant = "" }) {
    const [kind, name] = mistyped;
    const key = this.#page.view().columns.find((each) => each.kind === kind)?.key;
    const cells = batch.cells.filter((each) => each.column === key);
    const entries = cells.map(({ row, column }) => {
      const names = textOf(row, column).split(/( \+ | or | ou )/);
      return { row, column, text: names.map((each) => (each === name ? meant : each)).join("") };
    });
    this.#rows.enter(entries, { mistyped });
  }

  /** @param {Batch} batch */
  #sentence({ refusal, cells }) {
    if (!refusal) return "";
    const { row, column } = refusal.cell;
    const sentence = filled(this.#words.refused, {
      row: this.#rows.shown.indexOf(row) + 1,
      column: this.#page.view().columns.find((each) => each.key === column)?.title,
      cause: refusal.cause,
    });
    return cells.length > 1 ? `${sentence} ${this.#words.held}` : sentence;
  }
}
