// The controls around the grids.
import { all, around, the } from "./dom.js";
import { listenToGrids } from "./editing.js";
import { showPanels } from "./panels.js";
import { printAll } from "./printing.js";
import { withProgress } from "./progress.js";
import { act, choice, inTurn, look, meant, open } from "./screen.js";

/** The place in the menu that an action leads to.
 * @type {Record<string, string>} */
const PLACE_AFTER = { new: "bells", solve: "timetable", example: "timetable", recent: "timetable" };

/** @type {HTMLInputElement} */
const search = the("#search");
/** @type {HTMLInputElement} */
const picker = the("input[type=file]");
/** @type {HTMLDialogElement} */
const dialog = the("#downloads");

document.addEventListener("click", (event) => {
  const control = around(event.target, "button, #views .cell");
  if (!control || control.ariaDisabled) return;
  const { action, view, page, place, entry = "", ending } = control.dataset;
  if (action && action in PLACE_AFTER) Object.assign(choice, { place: PLACE_AFTER[action], entry });
  if (action) act({ ...control.dataset });
  if (place) look({ place, entry });
  if (view) look({ view, page: "0" });
  if (page) look({ page }).then(() => scrollTo(0, 0));
  if (ending) save(ending);
  if (control.id === "save") save("hor");
  if (control.id === "print") printAll();
  if (control.id === "download") dialog.showModal();
});

document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  if (
    (event.ctrlKey || event.metaKey) &&
    ["y", "z"].includes(key) &&
    !around(event.target, "input, textarea")
  ) {
    event.preventDefault();
    act({ action: key === "z" && !event.shiftKey ? "undo" : "redo" });
  }
});

the("#tabs").addEventListener("keydown", (event) => {
  const tabs = all("#tabs [role=tab]");
  const index = tabs.findIndex((each) => each.matches(":focus"));
  const target = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 }[event.key];
  const tab = target === undefined ? undefined : tabs.at(target % tabs.length);
  tab?.focus();
  tab?.click();
});

document.addEventListener("screen", () => {
  if (document.activeElement !== search) search.value = choice.query;
});
search.addEventListener("input", () => look({ query: search.value, page: "0" }));

// On a phone, the menu is one row that scrolls.
the("#menu").addEventListener("shown", () => {
  all("#menu [aria-current]")[0]?.scrollIntoView({ block: "nearest", inline: "center" });
});

the("#departments").addEventListener("change", ({ target }) => {
  look({ department: /** @type {HTMLSelectElement} */ (target).value, page: "0" });
});

picker.addEventListener("change", () => {
  const file = picker.files?.[0];
  if (file) open(file);
  // Without this, choosing the same file again after correcting it would fire no event.
  picker.value = "";
});
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (file) open(file);
});

/** @param {string} ending */
function save(ending) {
  const timezone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "";
  const query = new URLSearchParams({ work: meant().work ?? "", ending, timezone });
  for (const [name, value] of new FormData(/** @type {HTMLFormElement} */ (the("#files"))))
    query.set(name, String(value));
  inTurn(() => fetchDownload(query));
}

/** @param {URLSearchParams} query */
async function fetchDownload(query) {
  const response = await fetch(`download?${query}`);
  the("#files output").textContent = response.ok ? "" : await response.text();
  if (!response.ok) {
    // If the request was stale, this shows the file that is open now, and says so.
    look();
    return;
  }
  const name = response.headers.get("Content-Disposition")?.split("''")[1] ?? "";
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: decodeURIComponent(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

listenToGrids();
showPanels();
withProgress(look);
