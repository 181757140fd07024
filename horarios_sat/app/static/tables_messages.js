// What is said below a table: refusals, warnings of too many lessons, and news.
import { button, make } from "./controls.js";
import { the } from "./dom.js";

/**
 * @typedef {import("./tables_rows.js").Batch} Batch
 * @typedef {import("./tables_rows.js").Entry} Entry
 * @typedef {import("./tables_grid.js").Column} Column
 * @typedef {import("./tables_grid.js").Load} Load
 * @typedef {import("./tables_rows.js").Duplicate} Duplicate
 *
 * @typedef {{columns: Column[], loads: Record<string, Load>, names: Record<string, string[]>}} View
 *
 * @typedef {object} Note
 * @property {string} text
 * @property {string[][]} [about] the kinds and names without which it no longer holds
 * @property {Duplicate} [duplicate] makes it a question
 *
 * @typedef {object} Page
 * @property {string} place
 * @property {() => View} view
 * @property {(cell?: Entry) => void} goTo gives the table the focus again
 */

const MOST_NOTES = 2;
const MOST_WARNINGS = 3;

/** The questions that wait for an answer, by file and place.
 * @type {Map<string, Set<Note>>} */
const unanswered = new Map();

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
  #notesShown = "";
  #isOwnChange = false;
  /** @type {Note[]} */
  #news = [];
  #questions;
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
    const key = `${rows.work} ${page.place}`;
    this.#questions = unanswered.get(key) ?? new Set();
    unanswered.set(key, this.#questions);
  }

  /** After an undo, the news may no longer be true. */
  schoolChanged() {
    if (!this.#isOwnChange) this.#news = [];
    this.#isOwnChange = false;
  }

  /** Forgets the notes about names that the school no longer has. */
  reviewNotes() {
    const { names } = this.#page.view();
    const holds = (/** @type {Note} */ { about = [] }) =>
      about.every(([kind, name]) => names[kind]?.includes(name));
    this.#news = this.#news.filter(holds);
    for (const each of this.#questions) if (!holds(each)) this.#questions.delete(each);
    this.#showNotes();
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
        this.#offerToMerge(batch),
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
    for (const note of reply?.notes ?? []) this.note(note);
  }

  /** @param {Note} note */
  note(note) {
    if (note.duplicate) this.#questions.add(note);
    else this.#news = [note, ...this.#news].slice(0, MOST_NOTES);
    this.#showNotes();
  }

  /** Older questions come into view as the newer ones are answered. */
  #showNotes() {
    const notes = [...[...this.#questions].slice(-MOST_NOTES).reverse(), ...this.#news];
    const texts = notes.map((each) => each.text).join();
    if (texts === this.#notesShown) return;
    this.#notesShown = texts;
    const line = (/** @type {Note} */ note) =>
      make("p", {}, make("span", {}, note.text), this.#answersTo(note));
    this.#notes.replaceChildren(...notes.map(line));
  }

  /** @param {Note} note */
  #answersTo(note) {
    const { duplicate } = note;
    if (!duplicate) return [];
    const keep = () => {
      this.#questions.delete(note);
      this.#showNotes();
      this.#page.goTo();
    };
    return [
      button(filled(this.#words.use, { name: duplicate.kept }), () => this.#merge(duplicate)),
      button(filled(this.#words.keep, { name: duplicate.stray }), keep),
    ];
  }

  /** @param {Batch} batch */
  #offerToMerge(batch) {
    const duplicate = batch.cells.length === 1 && batch.refusal?.duplicate;
    if (!duplicate) return [];
    return button(filled(this.#words.merge, { name: duplicate.kept }), () => {
      this.#rows.discard(batch);
      this.#merge(duplicate);
    });
  }

  /** @param {Duplicate} duplicate */
  #merge(duplicate) {
    this.#rows.inTurn(async () => this.showReply(await this.#rows.send("merge", duplicate)));
    this.#page.goTo();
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
