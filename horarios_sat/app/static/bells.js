// The panel of the school's name, days, weeks and shifts.
import { button, labelled, make, markEntry, redraw, showOutcome } from "./controls.js";
import { fetchView, sendEdit } from "./panels.js";

/** @typedef {{was: number | null, name: string}} DayOrWeek */

const PATTERN_FIELDS = ["start", "length", "count", "recessAfter", "recess", "changeover"];
const DAYS_IN_A_WEEK = 7;

/** @type {any} */
let view;

/** @param {HTMLElement} element */
export function open(element) {
  element.className = "setup bells";
  return {
    /** @param {string} entry */
    async update(entry) {
      view = (await fetchView("bells")) ?? view;
      if (!view) return;
      redraw(element, page());
      if (entry) markEntry(element.querySelector(`[data-key="${CSS.escape(entry)}"]`));
    },
  };
}

/**
 * A handler that makes an edit, with the fields that its control gives.
 * @param {string} edit
 * @param {(control: any) => Record<string, unknown>} fields
 */
function sending(edit, fields) {
  return async (/** @type {any} */ event) => {
    const control = event.target;
    if (event.type === "submit") event.preventDefault();
    const isDone = showOutcome(await sendEdit("bells", edit, fields(control)), control);
    if (isDone && edit === "add_shift") control.closest("details").open = false;
  };
}

function page() {
  const { words } = view;
  const onchange = sending("name", (input) => ({ name: input.value }));
  const name = labelled(words.schoolName, make("input", { value: view.name, onchange }));
  return [
    make("h2", {}, words.title),
    make("p.quiet", {}, words.lead),
    make("section.card.title", {}, name),
    make(
      "section.card",
      {},
      make("h3", {}, words.days),
      view.weekdays.length ? weekdays() : days(),
    ),
    make("section.card", {}, make("h3", {}, words.weeks), weeks()),
    make("div", {}, view.note && make("p.card", {}, view.note)),
    make("div", {}, view.shifts.map(shiftCard)),
    make("details.card", {}, make("summary", {}, words.addShift), newShiftForm()),
    make("p.onward", {}, make("button.primary", { "data-place": "classes" }, words.next)),
  ];
}

/**
 * A box for each day. The edit gets the numbers of all that are ticked.
 * @param {[number, string][]} days each a number and its name
 * @param {number[]} ticked
 * @param {string} label
 * @param {string} edit
 */
function dayBoxes(days, ticked, label, edit, fields = {}) {
  const onchange = sending(edit, (box) => {
    const boxes = [...box.closest("fieldset").querySelectorAll(":checked")];
    return { ...fields, days: boxes.map((each) => Number(each.value)) };
  });
  const boxes = days.map(([value, name]) => {
    const box = make("input", { type: "checkbox", value, checked: ticked.includes(value) });
    return make("label.choice", {}, box, name);
  });
  return make("fieldset.row", { "aria-label": label, onchange }, boxes);
}

/**
 * @param {string[]} names
 * @returns {DayOrWeek[]}
 */
function numbered(names) {
  return names.map((name, index) => ({ was: index + 1, name }));
}

function weekdays() {
  const all = view.weekdays.map((/** @type {string} */ name, index = 0) => [index + 1, name]);
  const list = numbered(view.days).filter((day) => view.daysInUse.includes(day.was));
  const naming = sending("days", () => ({ list }));
  return [
    dayBoxes(all, view.daysInUse, view.words.days, "weekdays"),
    make("div.row", {}, button(view.words.nameDays, naming, { class: "link" })),
  ];
}

function days() {
  const { words } = view;
  const spare = (/** @type {number} */ n) => `${words.day} ${n}`;
  const list = numbered(view.days).map((day) => ({ ...day, name: "" }));
  const unnaming = sending("days", () => ({ list }));
  const link = button(words.useWeekdays, unnaming, { class: "link" });
  return [
    nameList("days", view.days, words.day, words.addDay, spare),
    make("div.row", {}, list.length <= DAYS_IN_A_WEEK && link),
  ];
}

function weeks() {
  const { words } = view;
  const isLettered = view.weeks.length === 1 || view.weeks[0] === "A";
  const spare = (/** @type {number} */ n) =>
    isLettered && n <= 26 ? String.fromCharCode(64 + n) : String(n);
  const kinds = [words.oneWeek, words.twoWeeks, words.moreWeeks].map((text, index) => {
    const known = view.weeks.length > 1 ? numbered(view.weeks) : [{ was: 1, name: "A" }];
    const list = known.slice(0, index + 1);
    while (list.length <= index) list.push(another(list, spare));
    const checked = Math.min(view.weeks.length, 3) === index + 1;
    const onchange = sending("weeks", () => ({ list }));
    const radio = make("input", { type: "radio", name: "weeks", checked, onchange });
    return make("label.choice", {}, radio, text);
  });
  return [
    make("fieldset.row", { "aria-label": words.weeks }, kinds),
    view.weeks.length > 1 && nameList("weeks", view.weeks, words.week, words.addWeek, spare),
  ];
}

/**
 * A new day or week, with the first spare name that the list does not have.
 * @param {DayOrWeek[]} list
 * @param {(number: number) => string} spare
 */
function another(list, spare) {
  let number = list.length + 1;
  while (list.some((each) => each.name === spare(number))) number += 1;
  return { was: null, name: spare(number) };
}

/**
 * The days or the weeks, each of which can be renamed or removed.
 * @param {string} edit
 * @param {string[]} names
 * @param {string} noun
 * @param {string} addText
 * @param {(number: number) => string} spare
 */
function nameList(edit, names, noun, addText, spare) {
  // The names are taken from the page, since the latest may not have come back from the server.
  const typed = (/** @type {HTMLElement} */ control) =>
    numbered([...(control.closest(".names")?.querySelectorAll("input") ?? [])].map((e) => e.value));
  const onchange = sending(edit, (input) => ({ list: typed(input) }));
  const rows = numbered(names).map(({ was, name }) => {
    const removing = sending(edit, (it) => ({ list: typed(it).filter((e) => e.was !== was) }));
    const input = make("input", { value: name, "aria-label": `${noun} ${was}`, onchange });
    return make("span", {}, input, removeButton(name, removing));
  });
  const adding = sending(edit, (it) => ({ list: [...typed(it), another(typed(it), spare)] }));
  return make("div.row.names", {}, rows, button(addText, adding));
}

/**
 * @param {string} name
 * @param {(event: any) => unknown} onclick
 */
function removeButton(name, onclick) {
  const label = `${view.words.remove}: ${name}`;
  return button("✕", onclick, { class: "plain", "aria-label": label, title: label });
}

/** @param {any} shift */
function shiftCard(shift) {
  const { words } = view;
  const about = { shift: shift.name };
  const onchange = sending("rename_shift", (input) => ({ ...about, name: input.value }));
  const name = make("input", { value: shift.name, onchange });
  const [adding, removing] = ["add_period", "remove_shift"].map((e) => sending(e, () => about));
  const columns = [words.period, words.starts, words.ends].map((text) => make("span", {}, text));
  const form = patternForm("remake_shift", about, shift.pattern, words.apply);
  return make(
    "section.card",
    { "aria-label": shift.name || words.periods },
    make(
      "div.row.heading",
      {},
      labelled(words.shiftName, name),
      button(words.removeShift, removing, { class: "plain" }),
    ),
    make("div.row.period.columns", { "aria-hidden": "true" }, columns),
    make(
      "div",
      {},
      shift.periods.flatMap((/** @type {any} */ period) => periodRow(shift, period)),
    ),
    make("div.row", {}, button(`+ ${words.addPeriod}`, adding, { class: "plain" })),
    make("details", {}, make("summary", {}, words.remake), form),
  );
}

/**
 * @param {any} shift
 * @param {any} period
 */
function periodRow(shift, period) {
  const { words } = view;
  const about = { shift: shift.name, key: period.key };
  const called = period.name || period.start;
  const labels = { name: words.period, start: words.starts, end: words.ends };
  const inputs = Object.entries(labels).map(([field, label]) => {
    const onchange = sending("period", (input) => ({ ...about, [field]: input.value }));
    return make("input", { value: period[field], "aria-label": `${label}: ${called}`, onchange });
  });
  const short = (/** @type {string} */ name) => (view.weekdays.length ? name.slice(0, 3) : name);
  const days = view.daysInUse.map((/** @type {number} */ day) => [day, short(view.days[day - 1])]);
  const boxes = dayBoxes(days, period.days, `${words.days}: ${called}`, "period", about);
  const removing = sending("remove_period", () => about);
  const controls = [...inputs, shift.name && boxes, removeButton(called, removing)];
  return [
    make("p.recess", {}, period.recess),
    make("div.row.period", { "data-key": period.key }, controls),
  ];
}

function newShiftForm() {
  const { words, newShift } = view;
  const input = make("input", { name: "name", "data-field": "name", value: newShift.name });
  return patternForm("add_shift", {}, newShift, words.addShift, labelled(words.shiftName, input));
}

/**
 * @param {string} edit
 * @param {Record<string, unknown>} about
 * @param {Record<string, string | number>} pattern
 * @param {string} submitText
 * @param {HTMLElement} [first] a field before the others
 */
function patternForm(edit, about, pattern, submitText, first) {
  const onsubmit = sending(edit, (form) => ({
    ...about,
    ...Object.fromEntries(new FormData(form)),
  }));
  const fields = PATTERN_FIELDS.map((name) =>
    labelled(view.words[name], make("input", { name, "data-field": name, value: pattern[name] })),
  );
  const submit = make("div.row", {}, make("button.primary", {}, submitText));
  return make("form", { onsubmit }, first, fields, submit);
}
