import { stripVTControlCharacters } from "node:util";

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what moves a cursor
const MOVES = /([\r\n\b]|\x1b\[\d*[A-GJK])/;
const FURTHEST_MOVE = 1000;

/** The lines that a terminal of endless width would be left showing. */
export function screenOf(output: string): string[] {
  if (!/[^\P{Cc}\n\t]/u.test(output)) return output.split("\n");
  const lines = [""];
  let [row, column] = [0, 0];
  const overwrite = (start: number, text: string): number => {
    const [old, fresh] = [[...(lines[row] ?? "")], [...text]];
    const gap = " ".repeat(Math.max(0, start - old.length));
    const end = start + fresh.length;
    lines[row] = old.slice(0, start).join("") + gap + text + old.slice(end).join("");
    return end;
  };
  const erase = (extent: number): void => {
    if (extent === 1) overwrite(0, " ".repeat(column + 1));
    else lines[row] = extent === 0 ? [...(lines[row] ?? "")].slice(0, column).join("") : "";
  };
  const obey = (letter: string, amount: number): void => {
    const distance = Math.min(amount || 1, FURTHEST_MOVE);
    if ("AF".includes(letter)) row = Math.max(0, row - distance);
    if ("BE".includes(letter)) row = Math.min(lines.length - 1, row + distance);
    if ("EF".includes(letter)) column = 0;
    if (letter === "C") column += distance;
    if (letter === "D") column = Math.max(0, column - distance);
    if (letter === "G") column = distance - 1;
    if ("JK".includes(letter)) erase(amount);
    if (letter === "J" && amount !== 1) lines.length = row + 1;
    if (letter === "J" && amount !== 0) lines.fill("", 0, row);
    if (letter === "J" && amount > 1) [lines.length, row, column] = [1, 0, 0];
  };

  output.split(MOVES).forEach((piece, index) => {
    if (piece === "") return;
    if (index % 2 === 0) column = overwrite(column, visible(piece));
    else if (piece === "\r") column = 0;
    else if (piece === "\b") obey("D", 1);
    else if (piece !== "\n") obey(piece.slice(-1), Number(piece.slice(2, -1)));
    else [lines[row + 1], row, column] = [lines[row + 1] ?? "", row + 1, 0];
  });
  return lines;
}

function visible(text: string): string {
  return stripVTControlCharacters(text).replaceAll("\x07", "");
}
