import type { Extension as TreeExtension } from "mdast-util-from-markdown";
import type { Code, Construct, Extension, State } from "micromark-util-types";
import type {} from "remark-parse";
import type { Processor } from "unified";
import { isChunkEnd, parseHeader } from "./markers.js";

declare module "micromark-util-types" {
  interface TokenTypeMap {
    bareChunk: "bareChunk";
    bareChunkLine: "bareChunkLine";
  }
}

declare module "mdast" {
  interface CodeData {
    bare?: boolean;
  }
}

/** A remark plugin: a chunk outside any fence is a code node, with no Markdown read inside it. */
export function remarkBareChunks(this: Processor): void {
  const data = this.data();
  data.micromarkExtensions = [...(data.micromarkExtensions ?? []), syntax];
  data.fromMarkdownExtensions = [...(data.fromMarkdownExtensions ?? []), tree];
}

// micromark gives line ends the codes -5 to -3, and the end of the file null.
const endsLine = (code: Code): boolean => code === null || code < -2;

const bareChunk: Construct = {
  name: "bareChunk",
  concrete: true,
  tokenize(effects, ok, nok) {
    let isFirstLine = true;

    const finish: State = (code) => {
      effects.exit("bareChunk");
      return ok(code);
    };
    const lineStart: State = (code) => {
      if (code === null) return finish(code);
      if (!endsLine(code)) {
        effects.enter("bareChunkLine");
        return lineRest(code);
      }
      effects.enter("lineEnding");
      effects.consume(code);
      effects.exit("lineEnding");
      return lineStart;
    };
    const lineRest: State = (code) => {
      if (!endsLine(code)) {
        effects.consume(code);
        return lineRest;
      }
      const line = this.sliceSerialize(effects.exit("bareChunkLine"));
      if (isFirstLine && !parseHeader(line, "markdown")) return nok(code);
      if (isFirstLine && this.interrupt) return finish(code);
      isFirstLine = false;
      return isChunkEnd(line) ? finish(code) : lineStart(code);
    };

    return (code) => {
      if (this.now().column !== 1) return nok(code);
      effects.enter("bareChunk");
      return lineStart(code);
    };
  },
};

const syntax: Extension = { flow: { ["<".charCodeAt(0)]: bareChunk } };

const tree: TreeExtension = {
  enter: {
    bareChunk(token) {
      this.enter({ type: "code", value: "", data: { bare: true } }, token);
      this.buffer();
    },
  },
  exit: {
    bareChunk(token) {
      this.resume();
      this.exit(token);
    },
  },
};
