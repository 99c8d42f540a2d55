// What a woven page gains from a script: copy buttons, a choice of theme, and a key for search.
// A classic script, since a page on file:// cannot load modules.
{
  const root = document.documentElement;

  /** @type {<Result>(use: (storage: Storage) => Result) => Result | undefined} */
  const withStorage = (use) => {
    try {
      return use(localStorage);
    } catch {
      // The reader has turned storage off.
      return undefined;
    }
  };

  /** @type {(className: string, label: string, onClick: () => void) => HTMLButtonElement} */
  const createButton = (className, textContent, onclick) =>
    Object.assign(document.createElement("button"), { className, textContent, onclick });

  /** @type {(text: string) => Promise<void>} */
  const copy = async (text) => {
    if (navigator.clipboard) return navigator.clipboard.writeText(text);
    // Plain HTTP has no clipboard API.
    const area = Object.assign(document.createElement("textarea"), { value: text });
    document.body.append(area);
    area.select();
    const isCopied = document.execCommand("copy");
    area.remove();
    if (!isCopied) throw new Error("the browser refused to copy");
  };

  /** @type {(getText: () => string) => HTMLButtonElement} */
  const createCopyButton = (getText) => {
    const button = createButton("copy", "Copy", async () => {
      button.textContent = await copy(getText()).then(
        () => "Copied",
        () => "Not copied",
      );
      setTimeout(() => button.replaceChildren("Copy"), 1500);
    });
    button.ariaLive = "polite";
    return button;
  };

  /**
   * Among a file's lines, a reference is a hole, which is no text to paste.
   * @type {(line: Element) => string}
   */
  const textOf = (line) => {
    const isHole = (/** @type {Node} */ node) =>
      node instanceof Element && node.matches(".placed .reference");
    return [...line.childNodes].map((node) => (isHole(node) ? "" : node.textContent)).join("");
  };

  /** @type {(box: Element) => void} */
  const addListingButton = (box) => {
    const isTranscript = box.matches(".transcript");
    const lines = [...box.querySelectorAll(isTranscript ? "kbd" : ".row > code, pre > code")];
    const getText = () => {
      // A file's page of steps also holds the lines of the other steps.
      const shown = lines.filter((line) => line.getClientRects().length > 0);
      // With no last newline, a pasted command waits for Enter.
      return shown.map(textOf).join("\n") + (isTranscript ? "" : "\n");
    };
    if (lines.length > 0) box.append(createCopyButton(getText));
  };

  /**
   * Lines that go to several places get a button for each.
   * @type {(chunk: Element) => void}
   */
  const addChunkButtons = (chunk) => {
    const runs = [...chunk.querySelectorAll(".run")].filter((run) => run.querySelector(".own"));
    for (const run of runs) {
      const lines = [...run.querySelectorAll(".own > code")];
      const button = createCopyButton(() => lines.map((line) => `${textOf(line)}\n`).join(""));
      if (runs.length > 1) run.querySelector(":scope > :not(del, .hole)")?.before(button);
      else chunk.querySelector("figcaption")?.append(button);
    }
  };

  const addThemeButton = () => {
    const system = matchMedia("(prefers-color-scheme: dark)");
    const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);
    const relabel = () => button.replaceChildren(isDark() ? "Light" : "Dark");
    const button = createButton("theme", "", () => {
      const theme = isDark() ? "light" : "dark";
      root.dataset.theme = theme;
      withStorage((storage) => storage.setItem("woven-theme", theme));
      relabel();
    });
    relabel();
    system.addEventListener("change", relabel);
    document.querySelector(".banner")?.append(button);
  };

  // Before the first paint, so that the page does not flash in the other theme.
  root.dataset.theme = withStorage((storage) => storage.getItem("woven-theme")) ?? "";

  addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll(".chunk").forEach(addChunkButtons);
    document.querySelectorAll(".listing").forEach(addListingButton);
    addThemeButton();
  });
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof HTMLInputElement;
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    document.querySelector("input")?.focus();
  });
}
