// Offers every rule, by topic or by how well it fits a search.
import { make } from "./controls.js";
import { plain } from "./text.js";

/**
 * Without numbers, case, accents and the s of a plural.
 * @param {string} text
 */
function wordsOf(text) {
  return (plain(text).match(/\p{L}{3,}/gu) ?? []).map((word) => word.replace(/(?<=...)s$/, ""));
}

/**
 * How many of the wanted words begin a word of the text.
 * @param {string[]} wanted
 * @param {string} text
 */
function matches(wanted, text) {
  const words = wordsOf(text);
  return wanted.filter((each) => words.some((word) => word.startsWith(each))).length;
}

/**
 * The keywords of the rules that have any of the words. Those that have the most come first, and
 * among equals, those that have them in their search words and then in their title.
 * @param {any} forms
 * @param {string[]} wanted
 */
function ranked({ forms, topics, search }, wanted) {
  // A full tie goes to the rule that is listed first among the search words.
  const keywords = new Set([...Object.keys(search.words), ...Object.keys(forms)]);
  const scored = [...keywords].map((keyword) => {
    const { topic, title, help } = forms[keyword];
    const own = search.words[keyword] ?? "";
    const anywhere = matches(wanted, `${own} ${title} ${help} ${topics[topic]} ${keyword}`);
    return { keyword, anywhere, own: matches(wanted, own), title: matches(wanted, title) };
  });
  return scored
    .filter((each) => each.anywhere)
    .sort((a, b) => b.anywhere - a.anywhere || b.own - a.own || b.title - a.title)
    .map((each) => each.keyword);
}

/**
 * @param {import("./rule_form.js").Setting} setting
 * @param {(keyword: string) => void} choose
 * @param {(form: any) => boolean} [isOffered] is given within a form, which no link may leave
 */
export function catalogue({ words, forms }, choose, isOffered) {
  const holder = make("div");
  const smallWords = wordsOf(forms.search.smallWords.join(" "));
  const offers = (/** @type {string[]} */ keywords) => {
    const buttons = keywords
      .filter((keyword) => isOffered?.(forms.forms[keyword]) ?? true)
      .map((keyword) => {
        const { title, help } = forms.forms[keyword];
        const attributes = { type: "button", "data-rule": keyword, onclick: () => choose(keyword) };
        return make("button", attributes, make("b", {}, title), make("span", {}, help));
      });
    return buttons.length ? [make("div.catalogue", {}, buttons)] : [];
  };
  const byTopic = () =>
    Object.entries(forms.topics).flatMap(([topic, heading]) => {
      const own = offers(Object.keys(forms.forms).filter((e) => forms.forms[e].topic === topic));
      return own.length ? [make("h3", {}, heading), ...own] : [];
    });
  const links = (/** @type {string[]} */ wanted) =>
    /** @type {Record<string, string>[]} */ (forms.search.elsewhere)
      .filter((each) => !isOffered && matches(wanted, each.words))
      .map(({ text, place }) => make("button.link", { type: "button", "data-place": place }, text));
  const draw = (/** @type {string} */ typed) => {
    const wanted = wordsOf(typed).filter((word) => !smallWords.includes(word));
    const found = wanted.length ? [...links(wanted), ...offers(ranked(forms, wanted))] : byTopic();
    holder.replaceChildren(...(found.length ? found : [make("p.quiet", {}, words.none)]));
  };
  const search = make("input", {
    type: "search",
    placeholder: words.search,
    "aria-label": words.search,
    oninput: (/** @type {any} */ event) => draw(event.target.value),
    onkeydown: (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      holder.querySelector("button")?.click();
    },
  });
  draw("");
  return make("div.offered", {}, search, holder);
}
