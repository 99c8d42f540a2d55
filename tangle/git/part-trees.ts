// Works out how each part's tree differs from the one before.
import { fail } from "../base/fault.js";
import { groupBy } from "../base/group.js";
import type { PartOutputs } from "../expand/every-part.js";
import type { Output } from "../expand/outputs.js";
import { holds } from "../plan/survey.js";
import { Attributes, isAttributesFile } from "./attributes.js";
import type { CommittedBook } from "./committed-book.js";
import { AS_IT_IS, attributesBeside, withExemptions } from "./exemptions.js";
import type { Edits, Stored } from "./fast-import.js";
import { Layout } from "./layout.js";
import { savedWithPart } from "./settings-file.js";
import type { StandIn } from "./stand-in.js";
import { MODE } from "./tree.js";

export class PartTrees {
  private readonly layout: Layout;
  private readonly settings: Buffer;
  private readonly keptAttributes: ReadonlyMap<string, Buffer>;
  private tangledAttributes = new Map<string, string | Buffer>();
  private attributes: Attributes;
  private isFirst = true;
  private edits: Edits = new Map();
  /** The commit's own files that this part's attributes store in another form. */
  private restored: string[] = [];
  private readonly exempt = new Set<string>();
  /** The `.gitattributes` files that have exemptions added. */
  private exempting: string[] = [];

  constructor(
    private readonly source: CommittedBook,
    private readonly standIn: StandIn,
  ) {
    const { tree, attributes, checkOut } = source;
    this.layout = new Layout(source);
    const { settings, kept, dropped } = this.layout;
    const saved = tree.read([settings]).get(settings);
    this.settings = saved ? checkOut(settings, saved, false) : Buffer.alloc(0);
    this.keptAttributes = tree.read([...kept].filter(isAttributesFile));
    this.attributes = attributes;
    for (const path of dropped) this.edits.set(path, undefined);
  }

  /** The first part's edits start from the commit's tree. */
  next({ part, outputs, changed, removed }: PartOutputs): Edits {
    const { layout } = this;
    for (const place of removed.flatMap((path) => layout.places.get(path) ?? [])) {
      this.edits.set(place, undefined);
      this.exempt.delete(place);
    }
    const touched = [...removed, ...changed.map(({ path }) => path)];
    const hasNewRules = this.isFirst || touched.some(isAttributesFile);
    this.isFirst = false;
    if (hasNewRules) this.adoptAttributes([...outputs.values()]);
    for (const output of hasNewRules ? outputs.values() : changed) this.storeOutput(output);
    this.store(layout.settings, savedWithPart(this.settings, this.source.settingsPath, part));
    this.writeExemptions();
    const { edits } = this;
    this.edits = new Map();
    return edits;
  }

  private adoptAttributes(outputs: readonly Output[]): void {
    const { layout } = this;
    const tangled = outputs.filter(({ path }) => isAttributesFile(path));
    this.tangledAttributes = new Map(tangled.map((file) => [layout.placeOf(file), file.content]));
    const files = new Map([...this.keptAttributes, ...this.tangledAttributes]);
    const paths = [...layout.kept, ...layout.places.values(), layout.settings];
    this.attributes = new Attributes(this.standIn, files, paths);
    this.exempt.clear();
    this.restoreKept();
  }

  /** A file that was committed under other attributes than these would show as modified. */
  private restoreKept(): void {
    const { tree, attributes: committed, checkOut } = this.source;
    const isRecoded = (path: string): boolean => {
      const [then, now] = [committed.of(path), this.attributes.of(path)];
      return then.filter !== now.filter || then.encoding !== now.encoding;
    };
    const suspects = [...this.layout.kept].filter((path) => {
      const { text, ident, filter, encoding } = this.attributes.of(path);
      return isRecoded(path) || (!filter && !encoding && (text === "always" || ident));
    });
    for (const path of this.restored) this.edits.set(path, tree.entries.get(path));
    const blobs = [...tree.read(suspects)].filter(
      ([path, blob]) => isRecoded(path) || this.attributes.mayAlter(path, blob),
    );
    for (const [path, blob] of blobs) this.store(path, checkOut(path, blob, false));
    this.restored = blobs.map(([path]) => path);
  }

  private store(path: string, bytes: Buffer): void {
    const mode = this.source.tree.entries.get(path)?.mode ?? MODE.file;
    const isPlain = !this.attributes.mayAlter(path, bytes) || this.onlyGuessesLineEnds(path);
    const id = isPlain ? undefined : this.attributes.add(path, bytes);
    this.put(path, id ? { mode, id } : { mode, bytes }, !isPlain && !id);
  }

  /** As `git add` would, provided that a checkout then passes `tangle check`. */
  private storeOutput(output: Output): void {
    const path = this.layout.placeOf(output);
    const mode = output.executable ? MODE.program : MODE.file;
    const bytes = Buffer.from(output.content);
    const mayAlter = this.attributes.mayAlter(path, bytes);
    const id = mayAlter ? this.attributes.add(path, bytes) : undefined;
    if (id && holds({ bytes: this.attributes.checkOut(path, id) }, bytes)) {
      this.put(path, { mode, id }, false);
    } else this.put(path, { mode, bytes }, mayAlter && !this.onlyGuessesLineEnds(path));
  }

  /** Under `text=auto` alone, git leaves a file as it finds it stored. */
  private onlyGuessesLineEnds(path: string): boolean {
    const { text, ident, filter, encoding } = this.attributes.of(path);
    return text === "auto" && !ident && !filter && !encoding;
  }

  private put(path: string, stored: Stored, isExempt: boolean): void {
    this.edits.set(path, stored);
    if (isExempt) this.exempt.add(path);
    else this.exempt.delete(path);
  }

  private writeExemptions(): void {
    for (const file of this.exempting.filter((file) => !this.tangledAttributes.has(file))) {
      const isKept = this.layout.kept.has(file);
      this.edits.set(file, isKept ? this.source.tree.entries.get(file) : undefined);
    }
    const byFile = groupBy(this.exempt, attributesBeside);
    for (const [file, paths] of byFile) {
      if (this.tangledAttributes.has(file)) {
        const cause = "its attributes would not let git give it back as it is";
        fail(`${cause}; in the book's ${file}, give it ${AS_IT_IS}`, { file: paths[0] });
      }
      const bytes = withExemptions(this.keptAttributes.get(file), paths);
      this.edits.set(file, { mode: MODE.file, bytes });
    }
    this.exempting = [...byFile.keys()];
  }
}
