// Sends requests to the server and shows its screens. All HTML is made and escaped by the server.
import { all, the } from "./dom.js";
import { withProgress } from "./progress.js";

const POLL_MILLISECONDS = 200;

/**
 * The chosen place in the menu, with the key of any `entry` that a link has led to, and the grids'
 * tab, search text, department and page. The address keeps them through a reload.
 */
export const choice = {
  place: "",
  entry: "",
  view: "",
  query: "",
  department: "",
  page: "0",
  ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))),
};

/** The HTML that each part of the page has now.
 * @type {Map<string, string>} */
const parts = new Map();
/** The file and the proposal that are on screen.
 * @type {{work?: string, proposal?: string}} */
let onScreen = {};
// The server's key for the grids on screen, so that it need not send them again.
let shown = "";
let timer = 0;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * One request at a time, so that the screen never goes back to an earlier state.
 * @template T
 * @param {() => Promise<T>} task
 */
export function inTurn(task) {
  const done = queue
    .then(() => task())
    .catch((error) => {
      the("#offline").hidden = false;
      if (!(error instanceof TypeError)) throw error;
    });
  queue = done.catch(() => {});
  return done;
}

/**
 * The fields that say which file and proposal a request means. Take them when the user acts, since
 * the screen may have changed by the time that the request has its turn.
 */
export function meant() {
  return { ...onScreen };
}

/**
 * Shows why the server refused a request, and then what is current.
 * @param {Response} response
 */
export async function showRefusal(response) {
  const reason = await response.text();
  await refresh();
  warn(reason);
}

/** @param {string} text which is empty to hide the warning */
function warn(text) {
  Object.assign(the("#warning"), { textContent: text, hidden: !text });
}

/**
 * Changes the place, the tab, the search text or the page.
 * @param {Partial<typeof choice>} changes
 */
export function look(changes = {}) {
  Object.assign(choice, changes);
  return inTurn(refresh);
}

/**
 * @param {Record<string, string | undefined>} fields
 * @param {string} [focus] a selector of what has the focus afterwards
 */
export function act(fields, focus) {
  const { work, proposal } = meant();
  const body = JSON.stringify({ work, ...(fields.action === "accept" && { proposal }), ...fields });
  return inTurn(async () => {
    const response = await withProgress(() => fetch("act", { method: "POST", body }));
    if (response.ok) await refreshAfterChange(focus);
    else await showRefusal(response);
  });
}

/** @param {File} file */
export function open(file) {
  const query = new URLSearchParams({ ...meant(), name: file.name, by_hand: "1" });
  // The state is set again in turn, since a request that is under way may overwrite it.
  document.body.dataset.state = "solving";
  return inTurn(async () => {
    document.body.dataset.state = "solving";
    await withProgress(async () => {
      await fetch(`open?${query}`, { method: "POST", body: file });
      Object.assign(choice, { place: "", entry: "" });
      await refreshAfterChange();
    });
  });
}

/**
 * After this page's own change, another file on the next screen is no cause for a warning.
 * @param {string} [focus]
 */
export function refreshAfterChange(focus) {
  warn("");
  return refresh(focus, {});
}

/**
 * @param {string} [focus]
 * @param {typeof onScreen} expected the server warns if another file than this is open
 */
async function refresh(focus, expected = onScreen) {
  const response = await fetch(`screen?${new URLSearchParams({ ...choice, ...expected, shown })}`);
  if (!response.ok) throw new TypeError(response.statusText);
  const screen = await response.json();
  if (screen.language !== document.documentElement.lang) return location.reload();
  const wanted = focus ?? selectorOf(document.activeElement);
  const grid = all(".week").findIndex((each) => each.contains(document.activeElement));
  for (const [id, html] of Object.entries(screen.parts)) show(id, html);
  shown = screen.shown;
  onScreen = { work: screen.work, proposal: screen.proposal };
  if (screen.warning) {
    // The downloads that it offered were of the other file.
    /** @type {HTMLDialogElement} */ (the("#downloads")).close();
    warn(screen.warning);
  }
  document.body.dataset.state = screen.state;
  history.replaceState(null, "", `#${new URLSearchParams(choice)}`);
  document.dispatchEvent(new CustomEvent("screen", { detail: screen }));
  the("#offline").hidden = true;
  if (wanted && (focus || document.activeElement === document.body)) {
    const week = all(".week")[grid];
    // After an undo the lesson is elsewhere, so another of its section will do.
    const others = week ? [wanted.replace(/\[data-start=.*/, ""), ".lesson"] : [];
    const found = [wanted, ...others].flatMap((each) => all(each, week ?? document));
    found[0]?.focus({ preventScroll: true });
  }
  clearTimeout(timer);
  if (screen.state === "solving") timer = setTimeout(() => inTurn(refresh), POLL_MILLISECONDS);
}

/**
 * Replaces one part of the page. Its folding sections stay open or closed as they were.
 * @param {string} id
 * @param {string} html
 */
function show(id, html) {
  if (parts.get(id) === html) return;
  parts.set(id, html);
  const part = the(`#${id}`);
  const folds = all("details", part).map((each) => ({
    id: each.id,
    open: each.hasAttribute("open"),
  }));
  part.innerHTML = html;
  for (const fold of folds) document.getElementById(fold.id)?.toggleAttribute("open", fold.open);
  // The content security policy allows styles only this way.
  for (const each of all("[data-style]", part)) each.style.cssText = each.dataset.style ?? "";
  for (const week of all(".week", part)) all(".lesson", week)[0]?.setAttribute("tabindex", "0");
  part.dispatchEvent(new Event("shown"));
}

/**
 * @param {{turma?: string, start?: string, weeks?: string}} lesson
 */
export function lessonSelector({ turma = "", start, weeks }) {
  const inWeeks = weeks ? `[data-weeks="${weeks}"]` : "";
  return `.lesson[data-turma="${CSS.escape(turma)}"][data-start="${start}"]${inWeeks}`;
}

/**
 * A selector that finds the element again after its part has been replaced.
 * @param {Element | null} element
 */
function selectorOf(element) {
  if (!(element instanceof HTMLElement)) return "";
  if (element.matches(".lesson")) return lessonSelector(element.dataset);
  if (element.matches(".unplaced"))
    return `.unplaced[data-turma="${CSS.escape(element.dataset.turma ?? "")}"]`;
  if (element.matches(".cell")) return `.cell[data-start="${element.dataset.start}"]`;
  return element.id && `#${element.id}`;
}
