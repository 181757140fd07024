// A dialog that asks for one text, and stays open while the answer is refused.
import { make } from "./controls.js";

/**
 * @typedef {object} Question
 * @property {string} label
 * @property {string} [statement] a text of several lines to begin from
 * @property {string[]} [suggestions]
 * @property {string} [option] the label of a box that begins ticked
 * @property {(answer: string, option: boolean) => Promise<string | undefined>} submit gives any refusal
 */

/**
 * @param {HTMLElement} parent
 * @param {Record<string, string>} words
 * @param {Question} question
 * @returns {Promise<unknown>} that is settled when the dialog closes
 */
export function ask(parent, words, { label, statement, suggestions = [], option, submit }) {
  const shared = { name: "answer", "aria-describedby": "answer-refusal", spellcheck: "false" };
  const field = statement
    ? make("textarea", { ...shared, rows: "8" }, statement)
    : make("input", { ...shared, list: "answers", autocomplete: "off" });
  const box = /** @type {HTMLInputElement} */ (make("input", { type: "checkbox", checked: true }));
  const refusal = make("output", { id: "answer-refusal" });
  const cancel = make("button", { type: "button" }, words.cancel);
  const confirm = make("button", { class: "primary" }, words.confirm);
  const form = make(
    "form",
    {},
    make("label", {}, label, field),
    make("datalist", { id: "answers" }, ...suggestions.map((value) => make("option", { value }))),
    option ? make("label.option", {}, box, option) : [],
    refusal,
    make("p", {}, cancel, confirm),
  );
  const dialog = document.createElement("dialog");
  dialog.setAttribute("aria-label", label);
  dialog.append(form);
  cancel.addEventListener("click", () => dialog.close());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    confirm.toggleAttribute("disabled", true);
    const answer = /** @type {HTMLInputElement} */ (field).value;
    refusal.textContent = (await submit(answer, box.checked)) ?? "";
    confirm.toggleAttribute("disabled", false);
    field.setAttribute("aria-invalid", String(refusal.textContent !== ""));
    if (refusal.textContent) field.focus();
    else dialog.close();
  });
  parent.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.remove())));
}
