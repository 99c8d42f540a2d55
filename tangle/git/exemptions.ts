// Some files cannot come back from git as they went in, such as a batch file under `eol=lf`. A tag
// holds those as they are, and exempts them in the `.gitattributes` beside them, which outranks all.
import { posix } from "node:path";
import { ATTRIBUTES_FILE } from "./attributes.js";

export const AS_IT_IS = "-text -ident -filter !working-tree-encoding";

export function attributesBeside(path: string): string {
  return posix.join(posix.dirname(path), ATTRIBUTES_FILE);
}

export function withExemptions(saved: Buffer | undefined, paths: readonly string[]): Buffer {
  const text = saved?.toString("latin1").replaceAll("\r\n", "\n").replace(/\n*$/, "\n\n") ?? "";
  const lines = paths.toSorted().map((path) => {
    const pattern = `/${posix.basename(path).replace(/[*?[\\]/g, "\\$&")}`;
    return `${JSON.stringify(pattern)} ${AS_IT_IS}\n`;
  });
  const heading = "# Added by tangle tags: git would not give these files back as they are.\n";
  return Buffer.concat([Buffer.from(text, "latin1"), Buffer.from(heading + lines.join(""))]);
}
