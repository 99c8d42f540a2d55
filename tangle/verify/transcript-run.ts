import { type Fault, formatPosition } from "../base/fault.js";
import type { Block, Chapter } from "../model/book.js";
import { firstRowOf, PROMPT, promptsIn } from "../parse/prompts.js";
import { isBackground, type Transcript, withoutBlankEnd } from "../parse/transcripts.js";
import { readCommand } from "../parse/typed-command.js";
import { endOfOutput, type Findings, faultOn, nameOf, noFindings } from "./findings.js";
import type { InputProbe } from "./input-probe.js";
import { type Exchange, judge } from "./judge.js";
import { Server } from "./server.js";
import { Shell } from "./shell.js";
import { linesOf, type Stage } from "./stage.js";

export interface Pace {
  /** Between blocks the shell is paused, and keeps its state if the folder's files change. */
  beforeBlock?(chapter: Chapter, block: Block): void;
  readonly stopsAtFailure?: boolean;
  readonly probe?: InputProbe;
}

/** Runs transcripts in a prepared folder, each in a shell of its own. It prints nothing. */
export async function runTranscripts(
  transcripts: readonly Transcript[],
  stage: Stage,
  { beforeBlock, stopsAtFailure, probe }: Pace = {},
): Promise<Findings> {
  const findings = noFindings();
  for (const { chapter, blocks } of transcripts) {
    const run = new ChapterRun(chapter, stage, findings, probe);
    try {
      for (const block of blocks) {
        if (run.hasEnded || (stopsAtFailure && findings.failures.length > 0)) break;
        beforeBlock?.(chapter, block);
        await run.follow(block);
      }
    } finally {
      await run.close();
    }
  }
  return findings;
}

class ChapterRun {
  /** Without its shell or its server, the rest of a chapter could only be noise. */
  hasEnded = false;
  private readonly shell: Shell;
  private server?: Server;

  constructor(
    private readonly chapter: Chapter,
    private readonly stage: Stage,
    private readonly findings: Findings,
    private readonly probe?: InputProbe,
  ) {
    this.shell = new Shell(stage);
  }

  async follow(block: Block): Promise<void> {
    const { lines } = block;
    const prompts = promptsIn(lines);
    /** A line that only looks like a prompt is output if the command printed it. */
    const nextPrompt = (from: number, printed: readonly string[] = []): number => {
      let row = from;
      const isOutput = (line = "") => prompts[row] !== PROMPT && printed.includes(line.trimEnd());
      while (row < lines.length && (!prompts[row] || isOutput(lines[row]))) row++;
      return row;
    };
    const lastCommand = lines.findLastIndex((line, row) => prompts[row] && prompts[row] !== line);

    if (isBackground(block)) await this.stopServer();
    for (let row = firstRowOf(lines); row >= 0 && row < lines.length && !this.hasEnded; ) {
      const typed = await this.read(block, row, prompts[row] ?? "");
      if (!typed) return;
      const showing = (printed?: readonly string[]): Exchange => {
        row = nextPrompt(typed.row, printed);
        return { ...typed, expected: withoutBlankEnd(lines.slice(typed.row, row)) };
      };
      if (typed.command !== "") {
        this.stage.announce(`${formatPosition(typed.at)}: ${nameOf(typed.command)}`);
        this.findings.commands++;
      }
      const isServer = isBackground(block) && typed.row > lastCommand && typed.command !== "";
      if (isServer && typed.isWhole) await this.serve(showing());
      else await this.run(typed, showing);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.stopServer(), this.shell.close()]);
  }

  /** Takes lines for as long as the shell finds the command unfinished. */
  private async read(block: Block, row: number, prompt: string) {
    const verdicts = new Map<string, string>();
    const reading = readCommand(block.lines, row, prompt);
    let next = reading.next();
    while (!next.done) {
      verdicts.set(next.value, await this.shell.parse(next.value));
      next = reading.next(verdicts.get(next.value) === "unfinished");
    }
    const { lines, end, isFinished } = next.value;
    const { chapter } = this;
    const [command, at] = [lines.join("\n"), { file: chapter.path, line: block.firstLine + row }];
    const isWhole = verdicts.get(command) === "whole";
    if (isFinished) return { at, command, isWhole, chapter, block, row: end };
    const cause = `the shell cannot parse ${nameOf(command)}: it is unfinished when the block ends`;
    const remedy = "close its quote, here-document or loop";
    this.findings.failures.push({ fault: faultOn(this.stage, at, `${cause}; ${remedy}`) });
    return undefined;
  }

  private async run(
    { at, command, isWhole }: Omit<Exchange, "expected">,
    showing: (printed: readonly string[]) => Exchange,
  ): Promise<void> {
    const { stage, shell, probe } = this;
    const text = stage.ports.swap(command);
    const outcome = await (probe?.doubts(at)
      ? probe.run(at, text, shell)
      : shell.run(text, { isWhole }));
    const absence = this.server?.absence();
    if (absence) return this.end(absence);
    if (outcome.limit) {
      const message = `${nameOf(command)} ${outcome.limit}, so the rest of this chapter was not run`;
      return this.end(faultOn(stage, at, message, endOfOutput(stage, outcome.output)));
    }
    const failure = judge(showing(linesOf(stage, outcome.output)), outcome, stage);
    if (failure) this.findings.failures.push(failure);
  }

  private async serve(exchange: Exchange): Promise<void> {
    this.server = new Server(exchange, this.shell, this.stage);
    this.end((await this.server.awaitReady()) ?? this.server.absence());
  }

  private async stopServer(): Promise<void> {
    const warning = await this.server?.stop();
    if (warning) this.findings.warnings.push(warning);
    this.server = undefined;
  }

  private end(fault: Fault | undefined): void {
    if (!fault) return;
    this.findings.failures.push({ fault });
    this.hasEnded = true;
  }
}
