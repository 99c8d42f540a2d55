import { resolve } from "node:path";
import { groupBy } from "../base/group.js";
import { readEntry } from "../disk/entry.js";
import { outputsOf } from "../expand/outputs.js";
import { faultsOfPart } from "../expand/part.js";
import type { Book, Exercise } from "../model/book.js";
import type { Transcript } from "../parse/transcripts.js";
import { holds } from "../plan/survey.js";
import type { Project } from "../read/load.js";
import { bookAt } from "../steps/step.js";
import { runChecks } from "./checks.js";
import { type Findings, noFindings, together } from "./findings.js";
import { mayUseFixedPort } from "./fixed-ports.js";
import { listProjectFiles } from "./project-files.js";
import { rehearse, type Setting } from "./rehearsal.js";
import type { Trial } from "./side-by-side.js";
import type { Stage } from "./stage.js";
import { type Pace, runTranscripts } from "./transcript-run.js";
import { openWorkspace } from "./workspace.js";

/** What it takes to verify each part and exercise of a book. */
export class Trials {
  private readonly workspace = openWorkspace();
  private readonly copied: readonly string[];
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly project: Project,
    private readonly transcripts: readonly Transcript[],
  ) {
    // A solution that the author has on disk must not solve anything here.
    const { cwd, book } = project;
    const solutions = book.exercises.flatMap(({ book: solved }) =>
      faultsOfPart(solved, solved.lastPart).length > 0 ? [] : outputsOf(solved, solved.lastPart),
    );
    const byPath = groupBy(solutions, ({ path }) => path);
    const isSolution = (path: string): boolean => {
      const file = byPath.has(path) ? readEntry(resolve(cwd, path), path).file : undefined;
      return Boolean(file && byPath.get(path)?.some(({ content }) => holds(file, content)));
    };
    this.copied = listProjectFiles(project).filter((path) => !isSolution(path));
  }

  ofPart(part: number): Trial {
    const { book, settings } = this.project;
    const all = this.transcripts.filter(
      ({ chapter }) => !chapter.exercise && (chapter.part || book.lastPart) === part,
    );
    const label = book.lastPart > 0 ? `part ${part}` : undefined;
    return (say, probe) => {
      say(label ?? "the book");
      return rehearse(this.setting(book, part, label, say), async (stage, moveTo) => {
        if (!settings.steps) {
          const ofChecks = await runChecks("verify", stage);
          return ofChecks.failures.length > 0
            ? ofChecks
            : together([ofChecks, await this.follow(all, stage, { probe })]);
        }
        const own = all.filter(({ chapter }) => chapter.part === part);
        const ofSteps = await this.follow(own, stage, {
          probe,
          beforeBlock: (chapter, { firstLine }) =>
            moveTo(bookAt(book, { chapter, line: firstLine })),
        });
        moveTo(book);
        const ofShared = await this.follow(
          all.filter((one) => !own.includes(one)),
          stage,
          { probe },
        );
        return together([ofSteps, ofShared, await runChecks("verify", stage)]);
      });
    };
  }

  ofExercise({ name, chapter, book: solved }: Exercise): Trial {
    const own = this.transcripts.filter((transcript) => transcript.chapter === chapter);
    const hasSolution = [...solved.definitions, ...solved.copies].some(
      (one) => one.chapter === chapter,
    );
    const label = `exercise ${name}`;
    return async (say, probe) => {
      say(label);
      const findings = await rehearse(
        this.setting(solved, chapter.part, label, say),
        async (stage) =>
          together([await this.follow(own, stage, { probe }), await runChecks("verify", stage)]),
      );
      if (!hasSolution || findings.failures.length > 0) return findings;

      say("  again, without the solution");
      let isTooEasy = false;
      const unsolved = this.setting(this.project.book, chapter.part, label, () => {});
      const ofSetup = await rehearse(unsolved, async (stage) => {
        isTooEasy = (await this.follow(own, stage, { stopsAtFailure: true })).failures.length === 0;
        return noFindings();
      });
      const message = `the check of ${label} passes without its solution; add a transcript that only a solution can pass`;
      if (isTooEasy) findings.failures.push({ fault: { at: chapter.exercise?.at, message } });
      return together([findings, ofSetup]);
    };
  }

  private setting(
    book: Book,
    part: number,
    label: Stage["label"],
    say: Stage["announce"],
  ): Setting {
    const { project, workspace, copied } = this;
    return { project, workspace, copied, book, part, label, announce: (line) => say(`  ${line}`) };
  }

  /** Transcripts that may want the same port take turns. */
  private follow(transcripts: readonly Transcript[], stage: Stage, pace?: Pace): Promise<Findings> {
    const run = () => runTranscripts(transcripts, stage, pace);
    if (!transcripts.some((one) => mayUseFixedPort(one, stage.settings.ports))) return run();
    const turn = this.queue.then(run, run);
    this.queue = turn;
    return turn;
  }
}
