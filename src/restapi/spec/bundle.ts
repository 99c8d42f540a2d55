import { fileURLToPath, pathToFileURL } from "node:url";
import { $RefParser, type ParserOptions } from "@apidevtools/json-schema-ref-parser";
import { Failure, messageOf } from "../failure.js";
import { readSpecFile, type SpecFile } from "./file.js";
import type { Places } from "./places.js";
import { eachObject, isObject, type Mapping, roleAt, toPath } from "./walk.js";

// Under a scheme of our own, the library treats file names as plain URLs on every system.
const LOCAL = "spec://local";

export class Bundler {
  private readonly parser = new $RefParser();
  private readonly files = new Map<string, SpecFile | Failure>();
  private readonly options: ParserOptions = {
    resolve: {
      file: false,
      http: false,
      local: { order: 0, canRead: true, read: ({ url }: { url: string }) => this.read(url) },
    },
    parse: {
      parsed: {
        order: 0,
        canParse: true,
        allowEmpty: true,
        parse: ({ data }: { data: unknown }) => data,
      },
    },
    bundle: { excludedPathMatcher: (pointer: string) => roleAt(toPath(pointer)) === "data" },
  };

  constructor(private readonly places: Places) {}

  /** Joins the other files into `file.root`, and returns a fault for each broken reference. */
  async join(path: string, file: SpecFile): Promise<string[]> {
    const url = LOCAL + pathToFileURL(path).pathname;
    this.files.set(url, file);
    this.places.add(file);
    await this.parser.resolve(url, file.root as object, this.options);
    const broken = this.findBroken();
    if (this.files.size > 1) {
      for (const { node } of broken) delete node.$ref;
      await this.parser.bundle(url, file.root as object, this.options);
      for (const { node, ref } of broken) node.$ref = ref;
    }
    return broken.map(({ node, ref, why }) => `${this.places.of(node, ["$ref"])}: ${ref} ${why}`);
  }

  lookUp(ref: string): Mapping | undefined {
    try {
      const target: unknown = this.parser.$refs.get(ref, this.options);
      return isObject(target) && typeof target.$ref !== "string" ? target : undefined;
    } catch {
      return undefined;
    }
  }

  private read(url: string): object {
    try {
      if (!url.startsWith(`${LOCAL}/`)) throw new Failure("only local files are followed");
      const file =
        this.files.get(url) ?? readSpecFile(fileURLToPath(url.replace(LOCAL, "file://")));
      if (file instanceof Failure) throw file;
      if (!this.files.has(url)) this.places.add(file);
      this.files.set(url, file);
      return isObject(file.root) ? file.root : {};
    } catch (error) {
      this.files.set(url, new Failure(messageOf(error)));
      return {};
    }
  }

  private findBroken(): { node: Mapping; ref: string; why: string }[] {
    const broken: ReturnType<Bundler["findBroken"]> = [];
    for (const [base, file] of this.files) {
      eachObject(file instanceof Failure ? undefined : file.root, (node) => {
        const ref = node.$ref;
        if (typeof ref !== "string") return;
        const url = URL.canParse(ref, base) ? new URL(ref, base).href : ref;
        const target = this.files.get(url.replace(/#.*/s, ""));
        const why = target instanceof Failure ? `cannot be followed: ${target.message}` : "";
        if (why || !this.lookUp(url)) broken.push({ node, ref, why: why || "refers to nothing" });
      });
    }
    return broken;
  }
}
