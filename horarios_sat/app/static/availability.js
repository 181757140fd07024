// The panel on which a teacher's, a class's or a room's availability is painted.
import { button, make, redraw, select, showOutcome } from "./controls.js";
import { drawGrid } from "./paint_grid.js";
import { fetchView, sendEdit } from "./panels.js";
import { inTurn } from "./screen.js";

const chosen = { kind: "prof", name: "", search: "", week: "0" };
let brush = "cannot";

/** @param {HTMLElement} element */
export function open(element) {
  const [top, people, heading, grid, foot] = ["div", "div.card.people", "div", "div", "div"].map(
    (tag) => make(tag),
  );
  const sheet = make("section.card", {}, heading, grid);
  element.className = "setup availability";
  element.append(top, make("div.columns", {}, people, sheet), foot);
  chosen.search = "";

  /** @param {Partial<typeof chosen>} changes */
  function choose(changes) {
    Object.assign(chosen, changes);
    return update("");
  }

  /** @param {string} entry */
  async function update(entry) {
    const asked = { ...chosen };
    const view = await fetchView("availability", { ...asked, entry });
    // A later choice has an answer of its own on the way.
    if (!view || JSON.stringify(asked) !== JSON.stringify(chosen)) return;
    const { words, subject } = view;
    Object.assign(chosen, { kind: view.kind, name: subject?.name ?? "", week: String(view.week) });
    redraw(top, [make("h2", {}, words.title), make("p.quiet", {}, words.lead)]);
    redraw(people, nameList(view, choose));
    redraw(heading, subject ? tools(view, choose) : [make("p.quiet", {}, words.nobody)]);
    const next = make("button.primary", { "data-place": "rules" }, words.next);
    redraw(foot, [make("p.onward", {}, next)]);
    if (!subject) return grid.replaceChildren();
    const about = { ...chosen };
    drawGrid(grid, {
      label: `${words.title}: ${subject.name}`,
      grid: subject.grid,
      look: (cell) => look(subject.cells[String(cell)], words, entry),
      brush: () => brush,
      blank: "can",
      async stroke(intervals, willingness) {
        const reply = await sendEdit("availability", "paint", { ...about, intervals, willingness });
        showOutcome(reply, heading);
        // Requests take turns, so this one ends after the grid has been drawn again.
        await inTurn(async () => {});
      },
    });
    if (entry) people.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }

  return { update };
}

/**
 * @param {any} view
 * @param {(changes: Partial<typeof chosen>) => unknown} choose
 */
function nameList({ words, kinds, kind, names, more }, choose) {
  const kindSelect = select(Object.entries(kinds), kind, {
    "aria-label": words.whose,
    onchange: (/** @type {any} */ event) => choose({ kind: event.target.value }),
  });
  const search = make("input", {
    type: "search",
    placeholder: words.search,
    "aria-label": words.search,
    oninput: (/** @type {any} */ event) => choose({ search: event.target.value }),
    onkeydown: (/** @type {KeyboardEvent} */ event) => {
      if (event.key === "Enter" && names.length) choose({ name: names[0].name });
    },
  });
  // The list is one stop of the Tab key, and the arrows move within it.
  const stop = names.find((/** @type {any} */ each) => each.name === chosen.name) ?? names[0];
  const onkeydown = (/** @type {any} */ event) => {
    const { nextSibling, previousSibling } = event.target.closest("li") ?? {};
    const item = { ArrowDown: nextSibling, ArrowUp: previousSibling }[String(event.key)];
    if (!item) return;
    event.preventDefault();
    item.firstChild.focus();
    item.firstChild.click();
  };
  const items = names.map((/** @type {any} */ { name, isLimited }) => {
    const attributes = {
      class: isLimited && "limited",
      "aria-current": name === chosen.name && "true",
      tabindex: name === stop.name ? 0 : -1,
    };
    return make(
      "li",
      {},
      button(name, () => choose({ name }), attributes),
    );
  });
  return [kindSelect, search, make("ul", { onkeydown }, items), make("p.quiet", {}, more)];
}

/**
 * @param {any} view
 * @param {(changes: Partial<typeof chosen>) => unknown} choose
 */
function tools({ words, subject, weeks }, choose) {
  const brushes = ["cannot", "rather_not", "can"].map((paint) => {
    const onchange = () => {
      brush = paint;
    };
    const radio = make("input", {
      type: "radio",
      name: "brush",
      checked: paint === brush,
      onchange,
    });
    const swatch = make("span.swatch", { "data-paint": paint });
    return make("label.choice", {}, radio, swatch, words[paint]);
  });
  /** @type {[string, string][]} */
  const options = [words.everyWeek, ...weeks].map((text, number) => [String(number), text]);
  const weekSelect = select(options, chosen.week, {
    "aria-label": words.weeks,
    onchange: (/** @type {any} */ event) => choose({ week: event.target.value }),
  });
  const load = make(
    subject.isOverloaded ? "p.load.over" : "p.load",
    { role: "status" },
    subject.load,
  );
  const palette = make("fieldset.row", { "aria-label": words.brush }, brushes);
  return [
    make("div.row.heading", {}, make("h3", {}, subject.name), load),
    make("div.row.heading", {}, palette, weeks.length > 0 && weekSelect),
  ];
}

/**
 * @param {any} cell
 * @param {Record<string, string>} words
 * @param {string} entry
 * @returns {import("./paint_grid.js").Look}
 */
function look(cell, words, entry) {
  return {
    paint: cell.willingness,
    label: [words[cell.willingness], cell.note, cell.lessons].filter(Boolean).join(", "),
    content: [make("b", {}, cell.note), make("small", {}, cell.lessons)],
    isFixed: cell.is_fixed,
    isPartial: Boolean(cell.note) && !cell.is_fixed,
    isLedTo: cell.keys.includes(Number(entry)),
  };
}
