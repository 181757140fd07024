// The panel that lists the school's rules, with a dialog in which one is added or edited.
import { button, make, markEntry, redraw, select, showOutcome } from "./controls.js";
import { fetchView, sendEdit } from "./panels.js";
import { catalogue } from "./rule_catalogue.js";
import { blankForm, formFields, levelOptions } from "./rule_form.js";

/** @typedef {import("./rule_form.js").Setting} Setting */
/** @typedef {import("./rule_form.js").FilledForm} FilledForm */

const chosen = { filter: "rules", search: "", page: "0" };
/** @type {any} */
let view;
/** @type {HTMLElement} */
let list;
/** @type {HTMLDialogElement} */
let dialog;

/** @param {HTMLElement} element */
export function open(element) {
  list = make("div");
  dialog = /** @type {HTMLDialogElement} */ (make("dialog", { "aria-labelledby": "rule-title" }));
  // Undo would change the school behind the form, so its keys stop here.
  dialog.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey) event.stopPropagation();
  };
  element.className = "setup rules";
  element.append(list, dialog);
  Object.assign(chosen, { filter: "rules", search: "", page: "0" });
  return { update };
}

/** @param {string} entry */
async function update(entry) {
  const asked = { ...chosen };
  const answer = await fetchView("rules", { ...asked, entry });
  // A later choice has an answer of its own on the way.
  if (!answer || (!entry && JSON.stringify(asked) !== JSON.stringify(chosen))) return;
  view = answer;
  Object.assign(chosen, view.chosen, { page: String(view.chosen.page) });
  redraw(list, page());
  if (entry) markEntry(list.querySelector(`[data-key="${CSS.escape(entry)}"]`));
}

/** @param {Partial<typeof chosen>} changes */
function choose(changes) {
  Object.assign(chosen, { page: "0" }, changes);
  return update("");
}

function page() {
  const { words, rows } = view;
  const search = make("input", {
    type: "search",
    value: chosen.search,
    placeholder: words.search,
    "aria-label": words.search,
    oninput: (/** @type {any} */ event) => choose({ search: event.target.value }),
  });
  const filter = select(Object.entries(view.filters), chosen.filter, {
    "aria-label": words.show,
    onchange: (/** @type {any} */ event) => choose({ filter: event.target.value }),
  });
  const headings = [...new Set(rows.map((/** @type {any} */ row) => row.heading))];
  const cards = headings.map((heading) => {
    const items = rows.filter((/** @type {any} */ row) => row.heading === heading).map(ruleRow);
    return make("section.card", {}, make("h3", {}, heading), make("ul", {}, items));
  });
  const add = button(words.add, offerRules, { class: "primary", id: "add-rule" });
  return [
    make("h2", {}, words.title),
    make("p.quiet", {}, words.lead),
    make("div.row.bar", {}, add, search, filter),
    make("div", {}, cards.length ? cards : make("p.card", {}, words.none)),
    make("div.row.pager", {}, (view.hasMore || chosen.page !== "0") && pager()),
    make("p.onward", {}, make("button.primary", { "data-place": "timetable" }, words.next)),
  ];
}

function pager() {
  /** @type {(text: string, step: number, can: boolean) => HTMLElement} */
  const turn = (text, step, can) =>
    button(
      text,
      () => choose({ page: String(Number(chosen.page) + step) }).then(() => scrollTo(0, 0)),
      {
        disabled: !can,
      },
    );
  const { previous, following } = view.words;
  return [turn(previous, -1, chosen.page !== "0"), view.range, turn(following, 1, view.hasMore)];
}

/** @param {any} row */
function ruleRow(row) {
  const { words } = view;
  const { key, inner, form, sentence, outcome } = row;
  const about = (/** @type {string} */ word) => ({ "aria-label": `${word}: ${sentence}` });
  /** @type {(edit: string, fields: (control: any) => object) => (event: any) => unknown} */
  const sending = (edit, fields) => async (event) => {
    const control = event.target;
    const reply = await sendEdit("rules", edit, { key, inner, ...fields(control) });
    showOutcome(reply, control);
  };
  const toggle = make("input", {
    type: "checkbox",
    role: "switch",
    checked: row.isOn,
    disabled: !form,
    ...about(words.on),
    onchange: sending("switch", (box) => ({ isOn: box.checked })),
  });
  const weight = String(form?.values.peso ?? "");
  const level = select(levelOptions(view, row.mayBeRequired, weight), weight, {
    disabled: !form,
    ...about(words.importance),
    onchange: sending("change", (control) => ({
      form: { ...form, values: { ...form.values, peso: control.value } },
    })),
  });
  const removing = sending("remove", () => ({}));
  const tools = [
    make(`span.outcome.${outcome.kind}`, {}, outcome.text),
    level,
    button(words.edit, () => editRule(row), { disabled: !form, ...about(words.edit) }),
    button("✕", removing, { class: "plain", title: words.remove, ...about(words.remove) }),
  ];
  const parts = [toggle, make("p.sentence", {}, sentence), make("div.controls", {}, tools)];
  return make(row.isOn ? "li.row" : "li.row.off", { "data-key": key }, parts);
}

/** @returns {Promise<Setting | undefined>} */
async function fetchSetting() {
  const forms = await fetchView("rules", { part: "forms" });
  return forms && { words: view.words, levels: view.levels, forms };
}

/**
 * @param {string} title
 * @param {HTMLElement[]} content
 */
function showDialog(title, ...content) {
  const label = { class: "plain", "aria-label": view.words.cancel };
  const close = button("✕", () => dialog.close(), label);
  const heading = make("div.row.heading", {}, make("h2", { id: "rule-title" }, title), close);
  dialog.replaceChildren(heading, ...content);
  if (!dialog.open) dialog.showModal();
  /** @type {HTMLElement | null} */ (dialog.querySelector("input, select"))?.focus();
  dialog.scrollTop = 0;
}

async function offerRules() {
  const setting = await fetchSetting();
  if (!setting) return;
  const offers = catalogue(setting, (keyword) => showForm(setting, blankForm(setting, keyword)));
  showDialog(view.words.add, offers);
}

/** @param {any} row */
async function editRule({ key, inner, form }) {
  const setting = await fetchSetting();
  if (setting) showForm(setting, structuredClone(form), { key, inner });
}

/**
 * @param {Setting} setting
 * @param {FilledForm} form
 * @param {{key: number, inner: string}} [stated] the rule that is edited, unless it is a new one
 */
function showForm(setting, form, stated) {
  const { words, forms } = setting;
  const { title, help } = forms.forms[form.keyword];
  const submit = make("button.primary", {}, words.save);
  const onsubmit = async (/** @type {any} */ event) => {
    event.preventDefault();
    if (submit.ariaDisabled) return;
    submit.ariaDisabled = "true";
    const reply = await sendEdit("rules", stated ? "change" : "add", { ...stated, form });
    submit.ariaDisabled = null;
    if (!showOutcome(reply, event.target)) return;
    dialog.close();
    if (!stated) update(String(reply.key));
  };
  const fields = formFields(setting, form, { implied: stated?.inner ? "aulas" : "" });
  const cancel = button(words.cancel, () => dialog.close());
  const buttons = make("div.row.buttons", {}, submit, cancel);
  showDialog(title, make("p.quiet", {}, help), make("form", { onsubmit }, fields, buttons));
}
