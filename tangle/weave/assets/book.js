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

  /** @type {(box: Element) => void} */
  const addCopyButton = (box) => {
    const isTranscript = box.matches(".transcript");
    const own = ":scope > .code > .rows > .row > code, :scope > pre > code";
    const lines = [...box.querySelectorAll(isTranscript ? "kbd" : own)];
    if (lines.length === 0) return;
    const button = createButton("copy", "Copy", async () => {
      // With no last newline, a pasted command waits for Enter.
      const text = lines.map((line) => line.textContent).join("\n") + (isTranscript ? "" : "\n");
      button.textContent = await copy(text).then(
        () => "Copied",
        () => "Not copied",
      );
      setTimeout(() => button.replaceChildren("Copy"), 1500);
    });
    button.ariaLive = "polite";
    (box.querySelector("figcaption") ?? box).append(button);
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
    document.querySelectorAll(".chunk, .listing").forEach(addCopyButton);
    addThemeButton();
  });
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof HTMLInputElement;
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    document.querySelector("input")?.focus();
  });
}
