// Shows the panel of the chosen place, and carries its requests.
// A panel's script exports `open`, and has a stylesheet of the same name.
import { the } from "./dom.js";
import { choice, inTurn, meant, refreshAfterChange, showRefusal } from "./screen.js";

/**
 * @typedef {object} OpenPanel
 * @property {(entry: string) => unknown} update draws the panel, again after each change to the
 *   school. `entry` is the key of a statement to bring into view, or is empty.
 * @property {() => void} [close]
 */

/** @type {Promise<OpenPanel | null>} */
let current = Promise.resolve(null);
let shown = { work: "", place: "", revision: "", entry: "" };

export function showPanels() {
  document.addEventListener("screen", (event) => {
    const { work, place, panel, revision } = /** @type {CustomEvent} */ (event).detail;
    const before = shown;
    shown = { work, place, revision, entry: choice.entry };
    const isOther = work !== before.work || place !== before.place;
    const entry = isOther || choice.entry !== before.entry ? choice.entry : "";
    if (isOther) current = current.then((old) => replacePanel(old, panel, place));
    if (isOther || entry || revision !== before.revision) current.then((it) => it?.update(entry));
  });
}

/**
 * @param {OpenPanel | null} old
 * @param {string | null} panel
 * @param {string} place
 * @returns {Promise<OpenPanel | null>}
 */
async function replacePanel(old, panel, place) {
  old?.close?.();
  const element = document.createElement("div");
  the("#panel").replaceChildren(...(panel ? [element] : []));
  if (!panel) return null;
  const [script] = await Promise.all([import(`./${panel}.js`), loadStyles(`${panel}.css`)]);
  return script.open(element, place);
}

/** @param {string} href */
export function loadStyles(href) {
  if (document.querySelector(`link[href="${href}"]`)) return Promise.resolve();
  const link = Object.assign(document.createElement("link"), { rel: "stylesheet", href });
  document.head.append(link);
  return new Promise((resolve) => link.addEventListener("load", resolve));
}

/**
 * What a panel draws, or nothing if the request was refused.
 * @param {string} panel
 * @param {Record<string, string>} query
 * @returns {Promise<any>}
 */
export function fetchView(panel, query = {}) {
  const { work = "" } = meant();
  return inTurn(async () => {
    const response = await fetch(`panel?${new URLSearchParams({ work, panel, ...query })}`);
    return response.ok ? response.json() : showRefusal(response);
  });
}

/**
 * Makes an edit, and gives its reply. That has a `refusal` if the entry was bad. If it was not,
 * the panel's `update` follows.
 * @param {string} panel
 * @param {string} edit
 * @param {Record<string, unknown>} fields
 * @returns {Promise<any>}
 */
export function sendEdit(panel, edit, fields = {}) {
  const body = JSON.stringify({ ...fields, work: meant().work, panel, edit });
  return inTurn(async () => {
    const response = await fetch("edit", { method: "POST", body });
    if (!response.ok) return showRefusal(response);
    const reply = await response.json();
    await refreshAfterChange();
    return reply;
  });
}
