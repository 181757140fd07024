// Who is free for the lessons of absent teachers. The choices last until the page is reloaded.
import { fetchView, loadStyles } from "./panels.js";
import { listenForPrint, redraw } from "./redrawing.js";
import { meant } from "./screen.js";

// A date changes with each digit that is typed, so the rest of it is waited for.
const TYPING_MILLISECONDS = 700;

let chosen = nothingChosen();

function nothingChosen() {
  const now = new Date();
  const today = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
  return {
    work: meant().work,
    when: { date: today.toISOString().slice(0, 10), day: "", week: "" },
    absent: /** @type {Set<string>} */ (new Set()),
    /** The teacher who covers each lesson, by the lesson's key. */
    picks: /** @type {Map<string, string>} */ (new Map()),
  };
}

/**
 * @param {HTMLElement} element
 * @returns {Promise<import("./panels.js").OpenPanel>}
 */
export async function open(element) {
  await loadStyles("sheets.css");
  if (chosen.work !== meant().work) chosen = nothingChosen();

  let timer = 0;

  async function update() {
    const view = await fetchView("cover", {
      ...chosen.when,
      absent: JSON.stringify([...chosen.absent]),
      picks: JSON.stringify(Object.fromEntries(chosen.picks)),
    });
    if (view) redraw(element, view.html);
  }

  element.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement || target instanceof HTMLSelectElement)) return;
    const { type, name, value } = target;
    if (!target.validity.valid || (type === "date" && !value)) return;
    if (type === "radio") chosen.picks.set(name, value);
    else if (type === "date") chosen.when = { date: value, day: "", week: "" };
    else if (type !== "checkbox") Object.assign(chosen.when, { [name]: value });
    else if (chosen.absent.has(value)) chosen.absent.delete(value);
    else chosen.absent.add(value);
    clearTimeout(timer);
    timer = setTimeout(update, type === "date" ? TYPING_MILLISECONDS : 0);
  });
  listenForPrint(element);
  return { update };
}
