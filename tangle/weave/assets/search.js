// The search page. It builds its results from text nodes alone, so no text can become markup.
{
  const MOST_RESULTS = 50;
  const [BEFORE, AFTER] = [60, 160];
  const field = document.querySelector("input");

  /** @type {(tag: string, ...children: (string | Node)[]) => HTMLElement} */
  const element = (tag, ...children) => {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  };

  /** @type {(text: string, words: RegExp) => (string | Node)[]} */
  const marked = (text, words) =>
    text.split(words).map((piece, index) => (index % 2 ? element("mark", piece) : piece));

  /** @type {(passage: (typeof PASSAGES)[number], words: RegExp, phrase: string) => HTMLElement} */
  const showResult = ([href, chapter, heading, text], words, phrase) => {
    const found = Math.max(0, text.search(words), text.toLowerCase().indexOf(phrase));
    const start = found > BEFORE ? text.indexOf(" ", found - BEFORE) + 1 : 0;
    const [from, to] = [Math.min(start, found), found + AFTER];
    const excerpt = `${from > 0 ? "… " : ""}${text.slice(from, to)}${to < text.length ? " …" : ""}`;
    const link = Object.assign(element("a", ...marked(heading, words)), { href });
    return element(
      "li",
      link,
      " ",
      element("small", chapter),
      element("p", ...marked(excerpt, words)),
    );
  };

  /** @type {(query: string) => void} */
  const search = (query) => {
    const phrase = query.trim().toLowerCase();
    const words = phrase.split(/\s+/).filter(Boolean);
    const hits = (words.length > 0 ? PASSAGES : []).flatMap((passage) => {
      const [heading, text] = [passage[2].toLowerCase(), passage[3].toLowerCase()];
      if (!words.every((word) => heading.includes(word) || text.includes(word))) return [];
      const inHeading = words.filter((word) => heading.includes(word)).length;
      const score =
        inHeading + 4 * Number(heading.includes(phrase)) + Number(text.includes(phrase));
      return [{ passage, score }];
    });
    const literals = words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    const pattern = new RegExp(`(${literals.join("|")})`, "i");
    const best = hits.sort((a, b) => b.score - a.score).slice(0, MOST_RESULTS);
    document
      .querySelector(".results")
      ?.replaceChildren(...best.map(({ passage }) => showResult(passage, pattern, phrase)));

    const shown = hits.length > best.length ? `; the best ${best.length} are shown` : "";
    const count = `${hits.length} result${hits.length === 1 ? "" : "s"} for “${query.trim()}”${shown}.`;
    document
      .querySelector("[role=status]")
      ?.replaceChildren(phrase ? count : "Type some words in the box above.");
  };

  if (field) {
    field.value = new URLSearchParams(location.search).get("q") ?? "";
    field.addEventListener("input", () => search(field.value));
    search(field.value);
  }
}
