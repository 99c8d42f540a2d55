import type { Fault } from "../base/fault.js";
import { SECONDS_TO_STOP } from "../base/limits.js";
import { diffOf, endOfOutput, faultOn, MOST_LINES_SHOWN } from "./findings.js";
import { type Job, waitFor } from "./job.js";
import type { Exchange } from "./judge.js";
import type { Log } from "./log.js";
import { Matcher } from "./matcher.js";
import type { Shell } from "./shell.js";
import { linesOf, loggedLinesOf, type Stage } from "./stage.js";

const BUFFERED =
  "; it printed nothing, perhaps because its output is buffered outside a terminal: " +
  "flush it, or use python3 -u, PYTHONUNBUFFERED=1 or stdbuf -oL";

/** The last command of a `background` block, which runs on in a terminal of its own. */
export class Server {
  private readonly job: Job;
  private readonly log: Log;

  constructor(
    private readonly exchange: Exchange,
    shell: Shell,
    private readonly stage: Stage,
  ) {
    ({ job: this.job, log: this.log } = shell.startApart(stage.ports.swap(exchange.command)));
  }

  /** Waits for the lines that the chapter shows. A fault if they never come. */
  async awaitReady(): Promise<Fault | undefined> {
    const { timeout } = this.stage.settings;
    let size = -1;
    const trouble = await waitFor(this.job.ended, (seconds) => {
      const previous = size;
      size = this.log.size();
      if (this.log.excess()) return this.log.excess();
      if (size !== previous && this.isReady()) return "ready";
      return seconds < timeout ? undefined : `reached the time limit of ${timeout} s`;
    });
    if (trouble === "ready" || (!trouble && this.isReady())) return undefined;
    const lines = linesOf(this.stage, this.log.all());
    // npm's two lines come before the server has said anything.
    const hint = trouble && lines.every((line) => /^(> |$)/.test(line)) ? BUFFERED : "";
    return this.fault(
      `the server never got ready: it ${trouble ?? this.job.ending?.description}${hint}`,
      diffOf(this.exchange.expected, lines.slice(-MOST_LINES_SHOWN)),
    );
  }

  /** A fault if it has ended. */
  absence(): Fault | undefined {
    if (!this.job.ending) return undefined;
    const message = `the server ${this.job.ending.description} while it was needed`;
    return this.fault(message, endOfOutput(this.stage, this.log.all()));
  }

  /** A warning if it had to be killed. */
  async stop(): Promise<Fault | undefined> {
    if (!(await this.job.stop()).wasKilled) return undefined;
    const cause = `the server had to be killed: it still ran ${SECONDS_TO_STOP} s after SIGTERM`;
    return this.fault(`${cause}; make it stop on that signal`);
  }

  private isReady(): boolean {
    const [matcher, output] = [new Matcher(this.stage.settings.vary), this.log.all()];
    return [loggedLinesOf, linesOf].some((view) =>
      matcher.haveAppeared(this.exchange.expected, view(this.stage, output)),
    );
  }

  private fault(message: string, detail?: string): Fault {
    return faultOn(this.stage, this.exchange.at, message, detail);
  }
}
