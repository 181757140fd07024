// Builds and redraws the controls of a panel. Text is only ever set as text.
import { loadStyles } from "./panels.js";

await loadStyles("controls.css");

/** @typedef {Node | string | false | null | undefined} Child */

const HANDLERS = /** @type {const} */ (["onclick", "onchange", "oninput", "onsubmit", "onkeydown"]);

/**
 * An element. `tag` may be followed by classes, as in "p.note".
 * @param {string} tag
 * @param {Record<string, any>} attributes or handlers. `false` and `null` leave one out.
 * @param {(Child | Child[])[]} children
 */
export function make(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  if (classes.length) element.className = classes.filter(Boolean).join(" ");
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) Object.assign(element, { [key]: value });
    else if (value !== false && value != null)
      element.setAttribute(key, value === true ? "" : value);
  }
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

/**
 * @param {string} text
 * @param {(event: any) => unknown} onclick
 * @param {Record<string, any>} attributes
 */
export function button(text, onclick, attributes = {}) {
  return make("button", { type: "button", onclick, ...attributes }, text);
}

/**
 * @param {string} label
 * @param {Child[]} controls
 */
export function labelled(label, ...controls) {
  return make("label.field", {}, make("span", {}, label), controls);
}

/**
 * @param {[string, string][]} options each a value and its text
 * @param {string} chosen
 * @param {Record<string, any>} attributes
 */
export function select(options, chosen, attributes) {
  const items = options.map(([value, text]) =>
    make("option", { value, selected: value === chosen }, text),
  );
  return make("select", attributes, items);
}

/**
 * Gives an element these children, reusing those that it has. So the focus, a click under way and
 * text that is being typed all outlive a change to the school.
 * @param {Element} element
 * @param {Child[]} children
 */
export function redraw(element, children) {
  const old = [...element.childNodes];
  const wanted = [...make("div", {}, children).childNodes];
  wanted.forEach((node, index) => {
    const known = old[index];
    if (!known) element.append(node);
    else if (known.nodeName !== node.nodeName) known.replaceWith(node);
    else if (known instanceof HTMLElement && node instanceof HTMLElement) refit(known, node);
    else known.nodeValue = node.nodeValue;
  });
  for (const node of old.slice(wanted.length)) node.remove();
}

/**
 * @param {HTMLElement} old
 * @param {HTMLElement} wanted
 */
function refit(old, wanted) {
  if (old instanceof HTMLInputElement && wanted instanceof HTMLInputElement) {
    const isOther = old.defaultValue !== wanted.defaultValue || old.name !== wanted.name;
    if ((isOther || old.ariaInvalid) && old.value !== wanted.value) old.value = wanted.value;
    old.checked = wanted.checked;
  }
  const chosen = wanted instanceof HTMLSelectElement ? wanted.value : "";
  for (const name of old.getAttributeNames())
    if (name !== "open" && !wanted.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of wanted.attributes)
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  for (const name of HANDLERS) Object.assign(old, { [name]: wanted[name] });
  redraw(old, [...wanted.childNodes]);
  if (old instanceof HTMLSelectElement) old.value = chosen;
}

/**
 * Shows a reply's refusal, if it has one, at the field of that name or else at the control.
 * @param {{refusal?: string, field?: string} | undefined} reply
 * @param {HTMLElement} control
 * @returns {boolean} whether the edit was made
 */
export function showOutcome(reply, control) {
  for (const old of document.querySelectorAll("#panel .refusal")) old.remove();
  if (!reply?.refusal) return Boolean(reply);
  const named = control.querySelector(`[data-field="${CSS.escape(reply.field ?? "")}"]`);
  const field = named instanceof HTMLElement ? named : control;
  if (field.matches("select, [type=checkbox], [type=radio]")) takeBackChoice(field);
  else if (field instanceof HTMLInputElement) field.ariaInvalid = "true";
  const message = make("p.refusal", { role: "alert" }, reply.refusal);
  (field.closest(".field, .row, form, section") ?? field.parentElement)?.append(message);
  field.closest("details")?.setAttribute("open", "");
  message.scrollIntoView({ block: "nearest" });
  if (named) (field.querySelector("input, select, button") ?? /** @type {any} */ (field)).focus();
  return false;
}

/**
 * A refused choice goes back to what the school has, whereas refused text stays to be corrected.
 * @param {HTMLElement} control
 */
function takeBackChoice(control) {
  const group = control.closest("fieldset") ?? control.parentElement ?? control;
  for (const box of group.querySelectorAll("input")) box.checked = box.defaultChecked;
  for (const option of group.querySelectorAll("option")) option.selected = option.defaultSelected;
}

/**
 * Brings into view what a link has led to.
 * @param {Element | null} element
 */
export function markEntry(element) {
  element?.classList.add("led-to");
  element?.scrollIntoView({ block: "center" });
}
