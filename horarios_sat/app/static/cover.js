// Who is free for the lessons of absent teachers. The server keeps each date's choices.
import { fetchView, loadStyles } from "./panels.js";
import { listenForPrint, replaceHtml } from "./redrawing.js";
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

  /** @param {Record<string, string>} choice what the user has just ticked or picked */
  async function draw(choice = {}) {
    const view = await fetchView("cover", { ...chosen.when, ...choice });
    if (view) replaceHtml(element, view.html);
  }

  element.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement || target instanceof HTMLSelectElement)) return;
    const { type, name, value } = target;
    if (!target.validity.valid || (type === "date" && !value)) return;
    clearTimeout(timer);
    if (type === "radio") {
      draw({ picks: JSON.stringify({ [name]: value }) });
    } else if (type === "checkbox") {
      draw({ [target.matches(":checked") ? "absent" : "present"]: JSON.stringify([value]) });
    } else if (type === "date") {
      chosen.when = { date: value, day: "", week: "" };
      timer = setTimeout(draw, TYPING_MILLISECONDS);
    } else {
      Object.assign(chosen.when, { [name]: value });
      draw();
    }
  });
  listenForPrint(element);
  return { update: () => draw() };
}
