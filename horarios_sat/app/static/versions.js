// The list of versions, and what changed between two of them.
import { all, around } from "./dom.js";
import { fetchView, loadStyles, sendEdit } from "./panels.js";
import { listenForPrint, replaceHtml } from "./redrawing.js";

/** @typedef {{refusal?: string, lines?: string[], details?: string[]}} EditReply */

/** @param {string} textContent */
function paragraph(textContent) {
  return Object.assign(document.createElement("p"), { textContent });
}

/**
 * @param {HTMLElement} element
 * @returns {Promise<import("./panels.js").OpenPanel>}
 */
export async function open(element) {
  await loadStyles("sheets.css");
  /** The versions to compare, for whom and in which layout, as far as the user has chosen.
   * @type {Record<string, string>} */
  const comparison = {};
  /** What the last edit said, which is kept for the drawing that follows it.
   * @type {EditReply} */
  let reply = {};
  const nameField = () => all("#version-name", element).find((e) => e instanceof HTMLInputElement);

  async function update() {
    const view = await fetchView("versions", comparison);
    if (!view) return;
    const typed = nameField()?.value ?? "";
    const hadFocus = element.contains(document.activeElement);
    replaceHtml(element, view.html);
    Object.assign(nameField() ?? {}, { value: typed });
    showReply(reply);
    reply = {};
    // The button that had the focus may have gone with its version.
    if (hadFocus && !element.contains(document.activeElement)) nameField()?.focus();
  }

  /** @param {EditReply} said */
  function showReply({ refusal, lines = [], details = [] }) {
    const texts = refusal ? [refusal] : lines;
    const [output] = all("#version-reply", element);
    output.className = refusal ? "caution" : "";
    output.replaceChildren(...texts.map(paragraph));
    const [fold] = all("#version-details", element);
    fold.hidden = !details.length;
    fold.lastElementChild?.replaceChildren(...details.map(paragraph));
  }

  /**
   * @param {string} name
   * @param {HTMLElement} control the button or the field that asks for the edit
   * @param {HTMLInputElement} [field] has the name that the version is to get
   */
  async function edit(name, control, field) {
    const key = around(control, "[data-key]")?.dataset.key;
    const answer = await sendEdit("versions", name, { key, name: field?.value });
    if (!answer) return;
    if (answer.refusal) {
      field?.setAttribute("aria-invalid", "true");
      field?.focus();
    } else if (name === "save" || name === "publish") {
      Object.assign(nameField() ?? {}, { value: "" });
    }
    reply = answer.refusal ? {} : answer;
    showReply(answer);
  }

  element.addEventListener("click", (event) => {
    const button = around(event.target, "[data-edit]");
    const field = around(button, ".fields") ? nameField() : undefined;
    if (button) edit(button.dataset.edit ?? "", button, field);
  });
  element.addEventListener("keydown", (event) => {
    const field = nameField();
    if (event.key === "Enter" && field && event.target === field) edit("save", field, field);
  });
  element.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLSelectElement) {
      comparison[target.name] = target.value;
      update();
    } else if (target instanceof HTMLInputElement && around(target, "[data-key]")) {
      edit("rename", target, target);
    }
  });
  listenForPrint(element);
  return { update };
}
