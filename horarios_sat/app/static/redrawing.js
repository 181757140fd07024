// For panels whose HTML comes whole from the server.
import { all, around } from "./dom.js";

/**
 * Replaces the element's content. The focus, open folds and scrolled lists are found again by id.
 * @param {HTMLElement} element
 * @param {string} html
 */
export function replaceHtml(element, html) {
  const focused = element.contains(document.activeElement) ? document.activeElement?.id : "";
  const folds = all("details[open]", element).map((each) => each.id);
  const scrolled = all("[data-scrolls]", element).map(({ id, scrollTop }) => ({ id, scrollTop }));
  element.innerHTML = html;
  for (const id of folds) document.getElementById(id)?.setAttribute("open", "");
  for (const { id, scrollTop } of scrolled) document.getElementById(id)?.scrollTo(0, scrollTop);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/** @param {HTMLElement} element whose buttons that have `data-print` are to print the page */
export function listenForPrint(element) {
  element.addEventListener("click", (event) => {
    if (around(event.target, "[data-print]")) print();
  });
}
