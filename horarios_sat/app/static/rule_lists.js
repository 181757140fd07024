// The widgets of a rule's form that hold names: of teachers, classes, rooms and lessons.
import { button, make, redraw, select } from "./controls.js";
import { plain } from "./text.js";

/** @typedef {import("./rule_form.js").Setting} Setting */
/** @typedef {[string, number | null]} Chosen a name, and the number of one of its lessons */

export const ALL = "all";
const OFFERED = 30;

/**
 * Whether the text has all the words that were typed, whatever their case and accents.
 * @param {string} text
 * @param {string} typed
 */
function hasWords(text, typed) {
  return plain(typed)
    .split(" ")
    .every((word) => plain(text).includes(word));
}

/**
 * The chosen names, above a search among the others.
 * @param {Setting} setting
 * @param {string} type
 * @param {Chosen[] | typeof ALL} value
 * @param {(chosen: Chosen[]) => void} set
 * @param {boolean} isOrdered
 */
export function picker({ words, forms }, type, value, set, isOrdered = false) {
  /** @type {string[]} */
  const names = [...forms.names[type], ...(type === "professors" ? [""] : [])];
  let chosen = value === ALL ? names.map((e) => /** @type {Chosen} */ ([e, null])) : [...value];
  const shown = (/** @type {string} */ name) => name || words.nobody;
  const search = /** @type {HTMLInputElement} */ (
    make("input", { type: "search", placeholder: words.find, "aria-label": words.find })
  );
  const [list, offers] = [make("div.row.chosen"), make("div.row.offers")];

  /** @param {Chosen[]} next */
  function change(next) {
    chosen = next;
    set(chosen);
    const hadFocus = list.contains(document.activeElement) || offers.matches(":focus-within");
    draw();
    if (hadFocus && document.activeElement === document.body) search.focus();
  }

  /** @type {(entry: Chosen, index: number) => HTMLElement} */
  const chip = ([name, number], index) => {
    const [before, after] = [chosen.slice(0, index), chosen.slice(index + 1)];
    const count = type === "lessons" ? (forms.lessonCounts[names.indexOf(name)] ?? number) : 0;
    const numbers = Array.from({ length: count }, (_, n) => [n + 1, `${words.lesson} ${n + 1}`]);
    const options = [["", words.allLessons], ...numbers].map((each) => each.map(String));
    const which = select(/** @type {any} */ (options), String(number ?? ""), {
      "aria-label": name,
      onchange: (/** @type {any} */ event) =>
        change([...before, [name, Number(event.target.value) || null], ...after]),
    });
    /** @type {(text: string, label: string, next: Chosen[]) => HTMLElement} */
    const tool = (text, label, next) =>
      button(text, () => change(next), {
        class: "plain",
        "aria-label": `${label}: ${shown(name)}`,
      });
    const earlier = [...before.slice(0, -1), chosen[index], ...before.slice(-1), ...after];
    return make(
      "span.chip",
      {},
      isOrdered && index > 0 && tool("←", words.earlier, earlier),
      shown(name),
      count > 1 && which,
      tool("✕", words.remove, [...before, ...after]),
    );
  };

  function offered() {
    const taken = new Set(chosen.filter(([, number]) => !number).map(([name]) => name));
    return names.filter((name) => !taken.has(name) && hasWords(shown(name), search.value));
  }

  function draw() {
    const found = offered();
    const buttons = found
      .slice(0, OFFERED)
      .map((name) => button(shown(name), () => change([...chosen, [name, null]])));
    const rest = found.length > OFFERED && `+${found.length - OFFERED}`;
    redraw(list, chosen.map(chip));
    redraw(offers, names.length ? [...buttons, rest] : [words.none]);
  }

  search.oninput = draw;
  search.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    const found = offered();
    const name = found.find((each) => each === search.value) ?? found[0];
    search.value = "";
    if (name !== undefined) change([...chosen, [name, null]]);
  };
  draw();
  return make("div.picker", {}, list, search, offers);
}

/**
 * Several sets of lessons.
 * @param {Setting} setting
 * @param {Chosen[][]} value
 * @param {(sets: Chosen[][]) => void} set
 */
export function lessonSets(setting, value, set) {
  const sets = value.length ? [...value] : [[], []];
  /** @type {(chosen: Chosen[], index: number) => HTMLElement} */
  const one = (chosen, index) => {
    const widget = picker(setting, "lessons", chosen, (next) => {
      sets[index] = next;
      set(sets);
    });
    return make(
      "fieldset.part",
      {},
      make("legend", {}, `${setting.words.set} ${index + 1}`),
      widget,
    );
  };
  const holder = make("div", {}, sets.map(one));
  const add = button(setting.words.addSet, () => holder.append(one([], sets.push([]) - 1)));
  return make("div.wide", {}, holder, add);
}

/**
 * Whom a rule is about. A rule that was written by hand may have several kinds of subject.
 * @param {Setting} setting
 * @param {{word: string, type: string, all: string, some: string}[]} kinds
 * @param {Record<string, any>} values
 */
export function whoWidget(setting, kinds, values) {
  const used = kinds.filter((kind) => kind.word in values);
  /** @type {any[]} */
  const options = kinds.flatMap(({ word, all, some }) => [
    ...(all ? [[`${word} ${ALL}`, all]] : []),
    [word, some],
  ]);
  const rows = (used.length ? used : kinds.slice(0, 1)).map((first) => {
    let kind = first;
    const holder = make("div");
    const draw = (/** @type {boolean} */ isAll) => {
      const set = (/** @type {Chosen[]} */ chosen) =>
        Object.assign(values, { [kind.word]: chosen });
      holder.replaceChildren(isAll ? "" : picker(setting, kind.type, values[kind.word] ?? [], set));
    };
    const onchange = (/** @type {any} */ event) => {
      const [word, all] = event.target.value.split(" ");
      delete values[kind.word];
      kind = kinds.find((each) => each.word === word) ?? kind;
      values[word] = all ?? values[word];
      draw(Boolean(all));
    };
    const isAll = Boolean(kind.all) && values[kind.word] === ALL;
    draw(isAll);
    const chosen = isAll ? `${kind.word} ${ALL}` : kind.word;
    return [select(options, chosen, { "aria-label": setting.words.who, onchange }), holder];
  });
  return make("div.wide", {}, rows.flat());
}
