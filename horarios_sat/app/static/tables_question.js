// A dialog that asks for one text, and stays open while the answer is refused.
import { made } from "./tables_grid.js";

/**
 * @typedef {object} Question
 * @property {string} label
 * @property {string} [statement] a text of several lines to begin from
 * @property {string[]} [suggestions]
 * @property {(answer: string) => Promise<string | undefined>} submit gives any refusal
 */

/**
 * @param {HTMLElement} parent
 * @param {Record<string, string>} words
 * @param {Question} question
 * @returns {Promise<unknown>} that is settled when the dialog closes
 */
export function ask(parent, words, { label, statement, suggestions = [], submit }) {
  const shared = { name: "answer", "aria-describedby": "answer-refusal", spellcheck: "false" };
  const field = statement
    ? made("textarea", { ...shared, rows: "8" }, statement)
    : made("input", { ...shared, list: "answers", autocomplete: "off" });
  const refusal = made("output", { id: "answer-refusal" });
  const cancel = made("button", { type: "button" }, words.cancel);
  const confirm = made("button", { class: "primary" }, words.confirm);
  const form = made(
    "form",
    {},
    made("label", {}, label, field),
    made("datalist", { id: "answers" }, ...suggestions.map((value) => made("option", { value }))),
    refusal,
    made("p", {}, cancel, confirm),
  );
  const dialog = made("dialog", { "aria-label": label }, form);
  cancel.addEventListener("click", () => dialog.close());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    confirm.disabled = true;
    refusal.textContent = (await submit(field.value)) ?? "";
    confirm.disabled = false;
    field.setAttribute("aria-invalid", String(refusal.textContent !== ""));
    if (refusal.textContent) field.focus();
    else dialog.close();
  });
  parent.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.remove())));
}
