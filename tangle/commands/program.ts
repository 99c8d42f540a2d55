import { createRequire } from "node:module";
import { join } from "node:path";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { wrongCall } from "../base/fault.js";
import type { TangleOptions } from "./tangle.js";

interface RootOptions extends TangleOptions {
  readonly root?: string[];
  readonly L?: string;
}

const PATHS = ["[PATH...]", "chapters, or folders of them (default: docs)"] as const;

const PART_ON_DISK = "the part that the files are from (default: found from the files)";

function partOption(description = "the part to build (default: book.yml's, or the last)"): Option {
  return new Option("--part <N>", description).argParser((value) => {
    if (!/^\d+$/.test(value)) throw new InvalidArgumentError("A part is a whole number.");
    return Number(value);
  });
}

function parsePort(value: string): number {
  if (/^\d+$/.test(value) && Number(value) < 2 ** 16) return Number(value);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}

function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function exerciseOption(description: string): Option {
  return new Option("--exercise <NAME>", description).conflicts("part");
}

function outOption(): Option {
  return new Option("--out <DIR>", "the folder of the tangled files (default: this one)");
}

/** As in notangle, a format is joined to its -L, and the next argument is never taken for one. */
function withLineFormat(argument: string): string {
  return argument === "-L" ? '-L#line %L "%F"%N' : argument;
}

function packageVersion(): string {
  const require = createRequire(join(import.meta.dirname, "program"));
  return (require("timeofday/package.json") as { version: string }).version;
}

export async function runProgram(): Promise<void> {
  try {
    await createProgram().parseAsync(process.argv.map(withLineFormat));
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    // Commander has already printed its help or its complaint.
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  }
}

/** The command line. Each command's code is loaded only when that command is run. */
function createProgram(): Command {
  const program = new Command("tangle")
    .description("Turn the chunks in Markdown or noweb chapters into files.")
    .usage("[options] [PATH...]\n       tangle <command> [options]")
    .version(packageVersion(), "-V, --version", "print the version")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error/, "tangle")) })
    .argument(...PATHS)
    .addOption(partOption())
    .addOption(
      new Option(
        "--through <PLACE>",
        "the book as read up to CHAPTER:LINE or CHAPTER#heading",
      ).conflicts(["part", "exercise"]),
    )
    .addOption(exerciseOption("an exercise's solution"))
    .addOption(outOption())
    .option("--force", "overwrite or remove files even if they were edited by hand")
    .addOption(new Option("--watch", "tangle again on each save").conflicts("force"))
    .addOption(
      new Option("-R, --root <NAME>", "print one chunk and write nothing; PATH - is standard input")
        .argParser(repeatable)
        .conflicts(["out", "force", "watch"]),
    )
    .option("--expand-tabs", "with -R, turn tabs into spaces as notangle does")
    .option("-L [FORMAT]", "with -R, mark the chapter's lines: -L, or -L'#line %L \"%F\"%N'")
    .hook("preSubcommand", (self, command) => {
      if (Object.keys(self.opts()).length > 0) wrongCall(`put options after "${command.name()}"`);
    })
    .action(async (paths: string[], options: RootOptions) => {
      if (options.root) return (await import("./print.js")).run(options.root, paths, options);
      if (options.expandTabs) wrongCall("--expand-tabs goes with -R");
      if (options.L !== undefined) wrongCall("-L goes with -R");
      return (await import("./tangle.js")).run(paths, options);
    });

  program
    .command("init")
    .description("write a small two-part book to start from")
    .argument("[FOLDER]", "the folder of its chapters (default: docs)")
    .action(async (folder) => (await import("./init.js")).run(folder));

  program
    .command("import")
    .description("turn git history into a book, with a part for each commit")
    .argument("[RANGE]", "the commits, such as v1.0..main (default: all up to HEAD)")
    .option("--into <DIR>", "the folder for the chapters (default: docs, or book if that is taken)")
    .option("--exclude <PATTERN>", "leave these paths out of the book; repeatable", repeatable)
    .action(async (range, options) => (await import("./import.js")).run(range, options));

  program
    .command("roots")
    .description("list the chunks that nothing references")
    .argument(...PATHS)
    .action(async (paths) => (await import("./roots.js")).run(paths));

  program
    .command("check")
    .description("fail if a file differs from the chapters, or a chunk is unused")
    .argument(...PATHS)
    .addOption(partOption())
    .addOption(exerciseOption("compare the files with an exercise's solution"))
    .addOption(outOption())
    .option("--strict", "fail on a warning too")
    .action(async (paths, options) => (await import("./check.js")).run(paths, options));

  program
    .command("follow")
    .description("for a reader who types along: say how far the files are, and what comes next")
    .argument(...PATHS)
    .addOption(partOption("fail unless this part is complete"))
    .addOption(exerciseOption("run an exercise's check on a copy of your files"))
    .addOption(
      new Option("--out <DIR>", "the folder that you type in (default: this one)").conflicts(
        "exercise",
      ),
    )
    .addOption(new Option("--watch", "look again on each save").conflicts("exercise"))
    .action(async (paths, options) => {
      const command =
        options.exercise === undefined ? import("./follow.js") : import("./exercise.js");
      await (await command).run(paths, options);
    });

  program
    .command("tags")
    .description("make or refresh a git tag for each part, from HEAD")
    .argument(...PATHS)
    .option("--check", "move no tag; fail if one is missing or stale")
    .action(async (paths, options) => (await import("./tags.js")).run(paths, options));

  program
    .command("update")
    .description("fetch the corrected book, refresh the tags, and keep your work")
    .argument(...PATHS)
    .option("--from <BRANCH>", "the book's branch, such as upstream/main (default: origin's)")
    .action(async (paths, options) => (await import("./update.js")).run(paths, options));

  program
    .command("verify")
    .description("run each part's checks and transcripts in a scratch folder")
    .argument(...PATHS)
    .addOption(partOption("only this part and its exercises"))
    .addOption(exerciseOption("only this exercise"))
    .option("--update", "rewrite the outputs that differ")
    .action(async (paths, options) => (await import("./verify.js")).run(paths, options));

  program
    .command("stitch")
    .description("carry edits in tangled files back into the chapters")
    .argument(PATHS[0], `${PATHS[1]}; with --into, files to add`)
    .option("--into <CHAPTER>", "add the edits to the end of this chapter, as patches")
    .addOption(partOption(PART_ON_DISK))
    .addOption(exerciseOption("the exercise that the files are from"))
    .addOption(outOption())
    .option("--force", "take a file's text even if its chapters changed too")
    .option("--dry-run", "show how the chapters would change, and write nothing")
    .action(async (paths, options) => {
      const command =
        options.into === undefined ? import("./stitch.js") : import("./stitch-into.js");
      await (await command).run(paths, options);
    });

  program
    .command("undo")
    .description("put back what the last stitch, verify --update or --force replaced")
    .action(async () => (await import("./undo.js")).run());

  program
    .command("where")
    .description("go from a file's line to its place in a chapter, or the other way")
    .argument("[FILE:LINE]", "a position; with none, rewrite those in standard input")
    .option("--book <PATH>", `${PATHS[1]}; repeatable`, repeatable)
    .addOption(partOption(PART_ON_DISK))
    .addOption(exerciseOption("the exercise that the files are from"))
    .addOption(outOption())
    .allowExcessArguments()
    .action(async (place, options, { args }: Command) => {
      // Every other command takes the book's folder here.
      if (args.length > 1) wrongCall("where takes one position; name the book with --book PATH");
      return (await import("./where.js")).run(place, options);
    });

  program
    .command("weave")
    .description("write the book as a static site")
    .argument(...PATHS)
    .option("--out <DIR>", "the folder of the site", "site")
    .option("--force", "despite dead links, and over files that weaving did not write")
    .option("--serve", "serve it on localhost, and weave again on each save")
    .option("--port <N>", "with --serve; 0 picks a free one (default: 8000)", parsePort)
    .action(async (paths, options) => (await import("./weave.js")).run(paths, options));

  return program;
}
