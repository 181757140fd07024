// A table's rows, with what was typed in them and is not yet part of the school.
import { sendEdit } from "./panels.js";
import { meant } from "./screen.js";
import { plain } from "./text.js";

/**
 * @typedef {object} Row
 * @property {string | null} name by which the server knows it, once it does
 * @property {string} entry the key of its statement
 * @property {Record<string, string>} cells
 * @property {string[]} loads
 * @property {string[]} departments
 * @property {Map<string, TypedCell>} typed by column
 * @property {boolean} isHidden
 *
 * @typedef {{row: Row, column: string, text: string}} Entry
 * @typedef {Entry & {batch: Batch}} TypedCell
 *
 * @typedef {{kind: string, stray: string, kept: string}} Duplicate two names that may be one
 *
 * @typedef {object} Batch cells that are entered as one step. A row with a bad cell leaves it.
 * @property {TypedCell[]} cells
 * @property {{cell: TypedCell, cause: string, duplicate?: Duplicate}} [refusal]
 *
 * @typedef {object} Listener
 * @property {() => void} changed
 * @property {(reply: any, batch?: Batch) => void} replied
 * @property {() => void} waiting is called when an edit joins the queue
 * @property {() => unknown} settled is called when no edit is waiting any more
 */

// All tables share the queue, so that edits keep their order when the place changes.
/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let waiting = 0;
/** The tables that have been opened, by file and place. Their refused rows wait here.
 * @type {Map<string, Rows>} */
const opened = new Map();
addEventListener("beforeunload", (event) => {
  const own = [...opened.values()].filter((rows) => rows.work === meant().work);
  if (waiting || own.some((rows) => rows.refused.size)) event.preventDefault();
});

// Each bad row costs a request. After so many, the rest of a paste waits with the last.
const MOST_HELD_APART = 50;

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

/** @returns {Row} */
function emptyRow() {
  const row = { name: null, entry: "", cells: {}, loads: [], departments: [] };
  return { ...row, typed: new Map(), isHidden: false };
}

/**
 * @param {Row} row
 * @param {string} column
 */
export function textOf(row, column) {
  return row.typed.get(column)?.text ?? row.cells[column] ?? "";
}

/**
 * Moves a row's cells to a batch of their own, unless they are the whole batch.
 * @param {Batch} batch
 * @param {Row} row
 * @returns {Batch}
 */
function takeRow(batch, row) {
  const taken = { cells: batch.cells.filter((each) => each.row === row) };
  if (taken.cells.length === batch.cells.length) return batch;
  batch.cells = batch.cells.filter((each) => each.row !== row);
  for (const cell of taken.cells) cell.batch = taken;
  return taken;
}

export class Rows {
  /** Rows keep their order, and stay in view, however they are edited.
   * @type {Row[]} */
  #all = [];
  #blank = emptyRow();
  #unanswered = 0;
  #place;
  #listener;
  /** Those that the filter lets through, and then the empty one. */
  shown = [this.#blank];
  work = meant().work;
  /** @type {Set<Batch>} */
  refused = new Set();
  /** The last that was entered.
   * @type {Batch | undefined} */
  latest;

  /**
   * @param {string} place
   * @param {Listener} listener
   */
  constructor(place, listener) {
    this.#place = place;
    this.#listener = listener;
  }

  /**
   * The rows as the user left them, if any are not yet entered, or else an empty table.
   * @param {string} place
   * @param {Listener} listener
   */
  static of(place, listener) {
    const key = `${meant().work} ${place}`;
    const left = opened.get(key);
    const rows = left && (left.refused.size || left.isBusy) ? left : new Rows(place, listener);
    rows.#listener = listener;
    rows.latest = undefined;
    opened.set(key, rows);
    return rows;
  }

  get isBusy() {
    return this.#unanswered > 0;
  }

  /**
   * Takes the server's rows. One that is new here goes after the row that it follows there.
   * @param {Omit<Row, "typed" | "isHidden">[]} fresh
   */
  update(fresh) {
    const names = new Set(fresh.map((each) => each.name));
    const byName = new Map(this.#all.map((row) => [row.name, row]));
    const renamed = this.#all.filter((row) => row.entry && !names.has(row.name));
    const byEntry = new Map(renamed.map((row) => [row.entry, row]));
    /** @type {Row[]} */
    const first = [];
    /** @type {Map<Row, Row[]>} */
    const followers = new Map();
    let following = first;
    for (const each of fresh) {
      const known = byName.get(each.name) ?? byEntry.get(each.entry);
      if (known) {
        following = [];
        followers.set(Object.assign(known, each), following);
      } else following.push({ ...emptyRow(), ...each });
    }
    const kept = this.#all.filter((row) => followers.has(row) || row.typed.size);
    for (const row of kept)
      if (!followers.has(row)) Object.assign(row, emptyRow(), { typed: row.typed });
    this.#all = [...first, ...kept.flatMap((row) => [row, ...(followers.get(row) ?? [])])];
    this.#show();
  }

  /**
   * @param {string} column
   * @param {number} direction 1 or -1
   */
  sort(column, direction) {
    const compare = collator.compare;
    this.#all.sort((a, b) => direction * compare(textOf(a, column), textOf(b, column)));
    this.#show();
  }

  /**
   * @param {string} query whose words must all be in the row
   * @param {string} department or empty for all
   */
  filter(query, department) {
    const words = plain(query).split(/\s+/).filter(Boolean);
    for (const row of this.#all) {
      const text = words.length ? plain(Object.values(row.cells).join(" ")) : "";
      const isOfOthers = row.departments.length > 0 && !row.departments.includes(department);
      const fits = words.every((each) => text.includes(each)) && !(department && isOfOthers);
      row.isHidden = !fits && !row.typed.size;
    }
    this.#show();
  }

  /**
   * The row at that place, or a new one if the table ends before it.
   * @param {number} index
   */
  at(index) {
    return this.shown[index] ?? emptyRow();
  }

  /**
   * Shows the texts at once, and sends them as one step. A correction goes with its batch.
   * @param {Entry[]} entries
   */
  enter(entries) {
    const changes = entries.filter(({ row, column, text }) => text !== textOf(row, column));
    if (!changes.length) return;
    const held = changes[0].row.typed.get(changes[0].column)?.batch;
    /** @type {Batch} */
    const batch = changes.length === 1 && held?.refusal ? held : { cells: [] };
    const known = new Set(this.#all);
    for (const entry of changes) {
      const { row, column } = entry;
      const old = row.typed.get(column);
      if (old?.batch.refusal) this.#drop(old);
      const cell = { ...entry, batch };
      batch.cells.push(cell);
      row.typed.set(column, cell);
      if (!known.has(row)) this.#all.push(row);
      known.add(row);
    }
    if (known.has(this.#blank)) this.#blank = emptyRow();
    this.latest = batch;
    this.#submit(batch);
    this.#show();
  }

  /** @param {Batch} batch */
  discard(batch) {
    for (const { row, column } of batch.cells) row.typed.delete(column);
    this.refused.delete(batch);
    this.#all = this.#all.filter((row) => row.name !== null || row.typed.size);
    this.#show();
  }

  /** @param {Row[]} rows */
  remove(rows) {
    return this.inTurn(async () => {
      const batches = rows.flatMap((row) => [...row.typed.values()].map((each) => each.batch));
      const names = rows.map((row) => row.name).filter((name) => name !== null);
      for (const cell of rows.flatMap((row) => [...row.typed.values()])) this.#drop(cell);
      for (const batch of new Set(batches)) if (batch.cells.length) this.#submit(batch);
      if (names.length) this.#listener.replied(await this.send("remove", { rows: names }));
    });
  }

  /**
   * @param {string} edit
   * @param {Record<string, unknown>} fields
   */
  send(edit, fields) {
    if (edit !== "enter") this.latest = undefined;
    return sendEdit("tables", edit, { place: this.#place, ...fields });
  }

  /**
   * Runs the task after all earlier edits have been answered, when rows have their latest names.
   * @template T
   * @param {() => Promise<T>} task
   */
  inTurn(task) {
    waiting++;
    this.#unanswered++;
    this.#listener.waiting();
    const done = queue.then(task).finally(() => {
      waiting--;
      if (--this.#unanswered === 0) this.#listener.settled();
    });
    queue = done.catch(() => {});
    return done;
  }

  /** @param {Batch} batch */
  #submit(batch) {
    delete batch.refusal;
    this.refused.delete(batch);
    this.inTurn(async () => {
      const rows = [...new Set(batch.cells.map((each) => each.row))];
      const keys = new Map(rows.map((row, index) => [row, row.name ?? index]));
      const cells = batch.cells.map(({ row, column, text }) => [keys.get(row), column, text]);
      if (!cells.length) return;
      const reply = await this.send("enter", { cells });
      if (reply?.names) this.#accept(batch, new Map(reply.names), keys);
      else this.#hold(batch, reply, keys);
      this.#listener.replied(reply, batch);
      this.#listener.changed();
    });
  }

  /**
   * @param {Batch} batch
   * @param {Map<unknown, string>} names
   * @param {Map<Row, string | number>} keys
   */
  #accept(batch, names, keys) {
    for (const cell of batch.cells) {
      cell.row.cells = { ...cell.row.cells, [cell.column]: cell.text };
      if (cell.row.typed.get(cell.column) === cell) cell.row.typed.delete(cell.column);
    }
    for (const [row, key] of keys) row.name = names.get(key) ?? row.name;
    // A cell may have been refused only because another of its row was still to be typed.
    for (const other of [...this.refused])
      if (other.cells.every((each) => keys.has(each.row))) this.#submit(other);
  }

  /**
   * @param {Batch} batch
   * @param {any} reply which is missing if the server could not be reached
   * @param {Map<Row, string | number>} keys
   */
  #hold(batch, reply, keys) {
    const [key, column] = reply?.cell ?? [];
    const bad = batch.cells.find((each) => keys.get(each.row) === key && each.column === column);
    // Cells that were typed over meanwhile are no longer this batch's concern.
    batch.cells = batch.cells.filter((each) => each.row.typed.get(each.column) === each);
    if (!batch.cells.length) return;
    if (bad && !batch.cells.includes(bad)) return this.#submit(batch);
    const offline = document.getElementById("offline")?.textContent;
    const held = bad && this.refused.size < MOST_HELD_APART ? takeRow(batch, bad.row) : batch;
    held.refusal = {
      cell: bad ?? held.cells[0],
      cause: reply?.refusal ?? offline,
      duplicate: reply?.duplicate,
    };
    this.refused.add(held);
    if (held !== batch) this.#submit(batch);
  }

  /** @param {TypedCell} cell */
  #drop(cell) {
    const { row, column, batch } = cell;
    row.typed.delete(column);
    batch.cells = batch.cells.filter((each) => each !== cell);
    if (!batch.cells.length) this.refused.delete(batch);
    else if (batch.refusal?.cell === cell) batch.refusal.cell = batch.cells[0];
  }

  #show() {
    this.shown = [...this.#all.filter((row) => !row.isHidden), this.#blank];
    this.#listener.changed();
  }
}
