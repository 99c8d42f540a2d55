// A guess at whether a command is unfinished, for showing it. To run one, the shell is asked.

const TOKEN = new RegExp(
  [
    String.raw`\\[^]`,
    String.raw`(?<![^\s;&|(])#.*`,
    String.raw`\$'(?:\\[^]|[^\\'])*'|'[^']*'|"(?:\\[^]|[^\\"])*"|\x60[^\x60]*\x60`,
    String.raw`\(\([^()]*\)\)|<<<`,
    String.raw`<<-?[ \t]*(?<delimiter>[^\s;&|<>()]+)`,
    String.raw`&&|\|\||[^\s\\'"\x60;&|<()]+|[^ \t]`,
  ].join("|"),
  "g",
);
const CLOSERS = new Map(
  Object.entries({
    if: "fi",
    case: "esac",
    for: "done",
    select: "done",
    while: "done",
    until: "done",
    "{": "}",
    "[[": "]]",
  }),
);
const BEFORE_A_COMMAND = /^([\n;&|(){!]|&&|\|\||if|then|elif|else|while|until|do|time)$/;

/** `text` if it stops inside a quote or a here-document, `code` if inside anything else. */
export function openingIn(command: string): "text" | "code" | undefined {
  const tokens = new RegExp(TOKEN);
  const awaited: string[] = [];
  const delimiters: string[] = [];
  let [previous, last] = ["\n", ""];
  for (let match = tokens.exec(command); match; match = tokens.exec(command)) {
    const [token] = match;
    if (/^['"`]$/.test(token)) return "text";
    if (token.startsWith("#") || token === "\\\n") continue;
    const delimiter = match.groups?.delimiter;
    if (delimiter) delimiters.push(delimiter.replace(/['"\\]/g, ""));
    for (const end of token === "\n" ? delimiters.splice(0) : []) {
      const lines = command.slice(tokens.lastIndex).split("\n");
      const length = lines.findIndex((line) => line.replace(/^\t+/, "") === end) + 1;
      if (length === 0) return "text";
      tokens.lastIndex += lines.slice(0, length).join("\n").length + 1;
    }
    const isKeyword = BEFORE_A_COMMAND.test(previous) || /^(\{|\]\]|\))$/.test(token);
    const closer = token === "(" ? ")" : isKeyword && CLOSERS.get(token);
    if (closer) awaited.push(closer);
    else if (isKeyword && token === awaited.at(-1)) awaited.pop();
    previous = token;
    if (token !== "\n") last = token;
  }
  if (delimiters.length > 0) return "text";
  return awaited.length > 0 || /^(\\|&&|\|\|?)$/.test(last) ? "code" : undefined;
}
