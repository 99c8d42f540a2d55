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

  /** @type {(text: string) => string} */
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

  /**
   * The ways to match, best first: as a whole word, as the start of one, and anywhere.
   * @type {(text: string) => string[]}
   */
  const waysOf = (text) => {
    const start = `(?<![\\p{L}\\p{N}])${literal(text)}`;
    return [`${start}(?![\\p{L}\\p{N}])`, start, literal(text)];
  };

  /**
   * The best way in which a passage has some text, and what that is worth.
   * @type {(passage: Passage, ways: RegExp[]) => { way: RegExp, score: number } | undefined}
   */
  const match = ([, , heading, text], ways) => {
    const way = ways.find((one) => one.test(heading) || one.test(text));
    if (!way) return undefined;
    const worth = 10 ** (ways.length - ways.indexOf(way));
    const mentions = Math.min(text.split(way).length - 1, 9);
    return { way, score: worth * (way.test(heading) ? 2 : 1) + mentions };
  };

  /** @type {(passage: Passage, words: RegExp, phrase?: RegExp) => HTMLElement} */
  const showResult = ([href, chapter, heading, text], words, phrase = words) => {
    const found = Math.max(0, text.search(words), text.search(phrase));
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
    const words = query.split(/\s+/).filter(Boolean);
    const phrase = words.join(" ");
    const [ofPhrase = [], ...ofWords] = [phrase, ...words].map((text) =>
      waysOf(text).map((way) => new RegExp(way, "iu")),
    );
    const hits = (words.length > 0 ? PASSAGES : []).flatMap((passage) => {
      const matches = ofWords.flatMap((ways) => match(passage, ways) ?? []);
      if (matches.length < words.length) return [];
      const whole = match(passage, ofPhrase);
      const score = matches.reduce((sum, one) => sum + one.score, whole?.score ?? 0);
      return [{ passage, matches, whole, score }];
    });
    const best = hits.sort((a, b) => b.score - a.score).slice(0, MOST_RESULTS);
    const results = best.map(({ passage, matches, whole }) => {
      const pattern = new RegExp(`(${matches.map(({ way }) => way.source).join("|")})`, "iu");
      return showResult(passage, pattern, whole?.way);
    });
    document.querySelector(".results")?.replaceChildren(...results);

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
