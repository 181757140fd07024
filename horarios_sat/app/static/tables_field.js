// The text field that lies over the active cell, with its suggestions.
// It has the focus even before typing begins, so that no accent or quick key is lost.
import { make } from "./controls.js";
import { around } from "./dom.js";
import { plain } from "./text.js";

const MOST_SUGGESTIONS = 7;
// All of a cell's text up to the name that is being typed.
const EARLIER_NAMES = /^.*(?:[+;] *| (?:or|ou) +)/i;

export class CellField {
  input = /** @type {HTMLInputElement} */ (
    make("input", {
      id: "cell",
      role: "combobox",
      autocomplete: "off",
      spellcheck: "false",
      "aria-autocomplete": "list",
      "aria-controls": "suggestions",
      "aria-describedby": "cell-help",
      "aria-expanded": "false",
    })
  );
  list = make("ul", { id: "suggestions", role: "listbox", hidden: "" });
  /** After typing over a cell the arrows leave it, and after F2 they move within its text.
   * @type {"idle" | "typing" | "changing"} */
  mode = "idle";
  /** @type {string[]} */
  names = [];
  #chosen = -1;

  /** @param {string} label of the suggestions */
  constructor(label) {
    this.list.setAttribute("aria-label", label);
    this.list.addEventListener("mousedown", (event) => {
      event.preventDefault();
      const option = around(event.target, "li");
      if (!option) return;
      this.#chosen = [...this.list.children].indexOf(option);
      this.input.value = this.text;
      this.closeList();
    });
  }

  /** What was typed, completed by any suggestion that was chosen. */
  get text() {
    const name = this.list.children[this.#chosen]?.textContent;
    return (name ? this.#earlierNames + name : this.input.value).trim();
  }

  get #earlierNames() {
    return this.input.value.match(EARLIER_NAMES)?.[0] ?? "";
  }

  /**
   * The text is all selected, so that typing replaces it.
   * @param {string} text
   */
  rest(text) {
    this.mode = "idle";
    this.input.classList.remove("editing");
    if (this.input.value !== text) this.input.value = text;
    this.input.setSelectionRange(0, text.length);
    this.closeList();
  }

  /** @param {"typing" | "changing"} mode */
  begin(mode) {
    this.mode = mode;
    this.input.classList.add("editing");
    const end = this.input.value.length;
    if (mode === "changing") this.input.setSelectionRange(end, end);
  }

  suggest() {
    const typed = plain(this.input.value.slice(this.#earlierNames.length));
    const found = typed ? this.names.filter((each) => plain(each).includes(typed)) : [];
    const begins = (/** @type {string} */ name) => Number(plain(name).startsWith(typed));
    const isComplete = found.length === 1 && plain(found[0]) === typed && this.#isSpelt(found[0]);
    const best = isComplete ? [] : found.sort((a, b) => begins(b) - begins(a));
    this.#list(best.slice(0, MOST_SUGGESTIONS));
  }

  /** @param {string} name */
  #isSpelt(name) {
    return this.input.value.trim().toLowerCase().endsWith(name.toLowerCase());
  }

  /**
   * Moves among the suggestions, and gives whether there are any.
   * @param {number} step
   */
  choose(step) {
    const options = [...this.list.children];
    if (!options.length) return false;
    this.#chosen = Math.max(-1, Math.min(this.#chosen + step, options.length - 1));
    options.forEach((each, index) => {
      each.setAttribute("aria-selected", String(index === this.#chosen));
    });
    this.input.setAttribute("aria-activedescendant", options[this.#chosen]?.id ?? "");
    return true;
  }

  closeList() {
    this.#list([]);
  }

  /** @param {string[]} names */
  #list(names) {
    this.#chosen = -1;
    this.list.replaceChildren(
      ...names.map((name, index) =>
        make("li", { id: `suggestion-${index}`, role: "option" }, name),
      ),
    );
    this.list.hidden = !names.length;
    this.input.setAttribute("aria-expanded", String(names.length > 0));
    this.input.removeAttribute("aria-activedescendant");
    if (names.length) placeBelow(this.list, this.input);
  }
}

/**
 * Puts a floating element below another, or above it if the window has no room below.
 * @param {HTMLElement} floating
 * @param {HTMLElement} anchor
 */
export function placeBelow(floating, anchor) {
  const { left, top, bottom } = anchor.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = floating;
  floating.style.left = `${Math.max(0, Math.min(left, innerWidth - width - 8))}px`;
  floating.style.top = `${bottom + height > innerHeight ? top - height : bottom}px`;
}
