// Prints every grid of the chosen tab, though the screen may be showing only a page of them.
import { choice, look } from "./screen.js";

export async function printAll() {
  const showAll = document.getElementById("show-all");
  if (showAll) {
    const { page } = choice;
    await look({ page: showAll.dataset.page });
    addEventListener("afterprint", () => look({ page }), { once: true });
  }
  print();
}
