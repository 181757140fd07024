// Draws the form of any rule from its description, with one widget for each type of field.
import { button, make, redraw, select } from "./controls.js";
import { catalogue } from "./rule_catalogue.js";
import { lessonSets, picker, whoWidget } from "./rule_lists.js";
import { intervalsWidget, minutesWidget, startsWidget, windowsWidget } from "./rule_times.js";

/**
 * @typedef {object} Setting what every widget needs
 * @property {Record<string, string>} words
 * @property {[number, string][]} levels the weights that have names
 * @property {any} forms every rule's form, and the school's names and periods
 */
/** @typedef {{keyword: string, values: Record<string, any>}} FilledForm */
/**
 * @typedef {(setting: Setting, field: any, value: any, set: (value: any) => void) => HTMLElement} Widget
 */

const COST_WORDS = ["cada", "quadratico"];

/** @type {Widget} */
const names = (setting, { type }, value = [], set) =>
  picker(
    setting,
    type,
    value.map((/** @type {string | null} */ name) => [name ?? "", null]),
    (chosen) => set(chosen.map(([name]) => name || null)),
  );

/** @type {Widget} */
const oneName = ({ words, forms }, { type, label }, value = "", set) => {
  const known = [...new Set(["", ...forms.names[type], value])];
  const onchange = (/** @type {any} */ event) => set(event.target.value);
  /** @type {[string, string][]} */
  const options = known.map((name) => [name, name || words.any]);
  return select(options, value, { "aria-label": label, onchange });
};

/** @type {Record<string, Widget>} */
const WIDGETS = {
  count: (_, { label }, value, set) => {
    const oninput = (/** @type {any} */ event) => set(event.target.value);
    return make("input.number", { inputmode: "numeric", "aria-label": label, value, oninput });
  },
  flag: (_, { label }, checked, set) => {
    const onchange = (/** @type {any} */ event) => set(event.target.checked);
    return make("label.choice", {}, make("input", { type: "checkbox", checked, onchange }), label);
  },
  minutes: (setting, { label }, value, set) => minutesWidget(setting, label, value, set),
  starts: (setting, { label }, value = [], set) => startsWidget(setting, label, value, set),
  intervals: (setting, { label }, value = [], set) => intervalsWidget(setting, label, value, set),
  windows: (setting, { label }, value = [], set) => windowsWidget(setting, label, value, set),
  lessons: (setting, field, value = [], set) =>
    picker(setting, "lessons", value, set, field.isOrdered),
  parties: (setting, _, value = [], set) => lessonSets(setting, value, set),
  rooms: names,
  professors: names,
  courses: names,
  tag: oneName,
  role: oneName,
  weeks: ({ forms }, _, value = [], set) => {
    const boxes = forms.weeks.map((/** @type {string} */ name, index = 0) => {
      const box = { type: "checkbox", value: index + 1, checked: value.includes(index + 1) };
      return make("label.choice", {}, make("input", box), name);
    });
    const row = make("div.row", {}, boxes);
    const ticked = () => [...row.querySelectorAll(":checked")];
    row.onchange = () => set(ticked().map((box) => Number(box.getAttribute("value"))));
    return row;
  },
  rules: (setting, field, value = [], set) => innerRules(setting, field.path, value, set),
};

/**
 * The fields of a rule. They write into `form.values` as they are filled in.
 * @param {Setting} setting
 * @param {FilledForm} form
 * @param {{path?: string, implied?: string}} within a `path` leads to a rule inside another, which
 *   has no cost of its own, and the `implied` field is not asked for
 */
export function formFields(setting, { keyword, values }, { path = "", implied = "" } = {}) {
  const { words, forms } = setting;
  const described = forms.forms[keyword];
  /** @type {(word: string, label: string, widget: HTMLElement) => HTMLElement} */
  const box = (word, label, widget) =>
    make(
      "fieldset.field",
      { "data-field": path + word },
      label && make("legend", {}, label),
      widget,
    );
  const isAsked = (/** @type {any} */ { word, type }) => {
    const hasNoChoice = type === "weeks" ? forms.weeks.length < 2 : forms.names[type]?.length === 0;
    const isMoot = hasNoChoice && ["weeks", "tag", "role"].includes(type) && !(word in values);
    return !(isMoot || word === implied || (path && COST_WORDS.includes(word)));
  };
  const drawn = (/** @type {any} */ field) => {
    const { word, type, label } = field;
    const set = (/** @type {any} */ value) => Object.assign(values, { [word]: value });
    const widget = WIDGETS[type](setting, { ...field, path: path + word }, values[word], set);
    const element = box(word, type === "flag" ? "" : label, widget);
    element.classList.toggle("of-cost", COST_WORDS.includes(word));
    return element;
  };
  /** @type {any[]} */
  const asked = described.fields.filter(isAsked);
  const extras = asked.filter((each) => each.isExtra);
  const more = make(
    "details.more",
    { open: extras.some((each) => each.word in values) },
    make("summary", {}, words.more),
    make("div.fields", {}, extras.map(drawn)),
  );
  return make(
    "div.fields",
    {},
    described.who.length > 0 && box("who", words.who, whoWidget(setting, described.who, values)),
    asked.filter((each) => !each.isExtra).map(drawn),
    !path && box("peso", words.importance, weightWidget(setting, described.mayBeRequired, values)),
    extras.length > 0 && more,
  );
}

/**
 * The options of a choice of importance, in which no weight stands for a required rule.
 * @param {Omit<Setting, "forms">} setting
 * @param {boolean} mayBeRequired
 * @param {string} weight
 */
export function levelOptions({ words, levels }, mayBeRequired, weight) {
  const options = new Map(mayBeRequired ? [["", words.required]] : []);
  for (const [level, name] of levels) options.set(String(level), `${name} (${level})`);
  if (weight && !options.has(weight)) options.set(weight, `${words.weight} ${weight}`);
  return [...options];
}

/**
 * @param {Setting} setting
 * @param {boolean} mayBeRequired
 * @param {Record<string, any>} values
 */
function weightWidget(setting, mayBeRequired, values) {
  const { words } = setting;
  const row = make("div.row");
  const change = (/** @type {any} */ event) => {
    values.peso = event.target.value;
    draw();
  };
  const draw = () => {
    const weight = String(values.peso ?? "");
    const options = levelOptions(setting, mayBeRequired, weight);
    const number = make("input.number", { inputmode: "numeric", value: weight, oninput: change });
    row.classList.toggle("is-required", !weight);
    redraw(row, [
      select(options, weight, { "aria-label": words.importance, onchange: change }),
      make("label.row", {}, words.weight, number),
    ]);
  };
  draw();
  return row;
}

/**
 * @param {Setting} setting
 * @param {string} keyword
 * @returns {FilledForm}
 */
export function blankForm({ forms }, keyword) {
  return { keyword, values: { ...forms.forms[keyword].values } };
}

/**
 * @param {Setting} setting
 * @param {string} path
 * @param {FilledForm[]} value
 * @param {(rules: FilledForm[]) => void} set
 */
function innerRules(setting, path, value, set) {
  const { words, forms } = setting;
  const holder = make("div");
  let rules = value;
  /** @param {FilledForm[]} next */
  const change = (next) => {
    rules = next;
    set(rules);
    draw();
    /** @type {HTMLElement} */ (adding.firstElementChild).focus();
  };
  const draw = () => {
    const parts = rules.map((rule, index) =>
      make(
        "fieldset.part",
        {},
        make("legend", {}, forms.forms[rule.keyword].title),
        formFields(setting, rule, { path: `${path}.${index}.` }),
        button(words.remove, () => change(rules.filter((e) => e !== rule)), { class: "plain" }),
      ),
    );
    holder.replaceChildren(...parts);
  };
  const choose = (/** @type {string} */ keyword) => {
    adding.removeAttribute("open");
    change([...rules, blankForm(setting, keyword)]);
  };
  const offers = catalogue(setting, choose, (form) => form.mayBeInner);
  const adding = make("details", {}, make("summary", {}, words.add), offers);
  draw();
  return make("div.wide", {}, holder, adding);
}
