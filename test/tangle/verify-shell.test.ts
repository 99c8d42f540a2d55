// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are shell
import { expect, test } from "vitest";
import { sandbox } from "../support/sandbox.js";
import { chaptersOf, faultsIn, server, transcript, verify, verifyIn } from "../support/verify.js";

const IN_ANY_SHELL = {
  "here-document": ["$ cat -n <<END", "$ one", "END", "     1\t$ one"],
  "prompted here-document": ["$ cat <<'END'", "> $a", ">", "> > b", "> END", "$a", "", "> b"],
  "quotation in a here-document": ["$ cat <<E", "> quoted", "E", "> quoted"],
  "two here-documents": ["$ cat <<A; cat <<-B", "a", "A", "\tb", "\tB", "a", "b"],
  loop: ["$ for i in 1 2; do", ">   echo n$i", "> done", "n1", "n2"],
  "bare loop": ["$ for i in 1", "do echo n$i", "done \\", "| cat", "n1"],
  "half-prompted loop": ["$ for i in 1; do", "> echo n$i", "done", "n1"],
  case: ["$ case a in", "> a) echo yes;;", "> esac", "yes"],
  quotes: ['$ echo "a', "> b\" 'c", "> d'", "a", "b c", "d"],
  substitution: ["$ echo $(", "> echo a", "> ) `", "> echo b`", "a b"],
  operators: ["$ echo a |", "> cat &&", "> echo b", "a", "b"],
  backslash: ["$ echo a \\", "> b", "a b"],
  "backslash in a comment": ["$ echo a # as on C:\\", "a"],
  "backslash after a #": ['$ echo "a #" b#c \\', "d", "a # b#c d"],
  redirection: ["$ echo a \\", "> out.txt", "$ cat out.txt", "a"],
  "arrow as output": ["$ echo '> app@1 test' # it's npm", "> app@1 test"],
  function: ["$ greet() {", "> echo hello $1", "> }", "$ greet you", "hello you"],
  alias: ["$ alias say='echo said'", "$ say it", "said it"],
  "redefined builtins": ["$ printf() { :; }; read() { :; }; alias echo=: set=:", "$ \\echo a", "a"],
  arguments: ["$ echo $#", "0", "$ set -- a b", "$ echo $2", "b"],
  "cd back": ["$ cd docs", "$ cd ..", "$ cd -", "docs"],
  job: ["$ sleep 600 &", "$ kill $!; wait $! 2>/dev/null; echo $?", "143"],
  "output of a job": [
    "$ (until [ -e go$$ ]; do sleep 0.01; done; echo late) &",
    "$ : > go$$; wait",
    "late",
  ],
  "unshown output of a job": [
    "$ (until [ -e go$$ ]; do sleep 0.01; done; echo late) &",
    "$ : > go$$; wait",
  ],
  trap: ["$ trap 'echo caught' USR1", "$ kill -USR1 $$", "caught"],
  exit: ["$ A=1; cd docs; echo no; exit 3", "no", "$ echo $? $A ${PWD##*/}", "3 1 docs"],
  "unset before exit": ["$ unset NO_COLOR; exit", '$ echo "[$NO_COLOR]"', "[]"],
  strict: ["$ set -eu", "$ false && :", "$ echo $?", "1", "$ false; echo no", "$ echo $?", "1"],
  trace: ["$ set -x", "$ false", "+ false", "$ echo $?", "+ echo 1", "1", "$ set +x", "+ set +x"],
  verbose: ["$ set -v", "$ printf a", "printf a", "a", "$ set +v", "set +v", "$ echo b", "b"],
  descriptors: ["$ exec 3>three 9>nine", "$ echo a >&3; cat three", "a"],
  "empty input": ["$ cat; read a; echo $?", "1", "$ echo next", "next"],
  "not exported": ["$ A=1; export B=2", "$ sh -c 'echo [$A$B]'", "[2]"],
  "a server's terminal":
    transcript("$ A=1; cd docs") +
    server("$ echo $A ${PWD##*/}; A=2; sleep 600", "1 docs") +
    transcript("$ wait; echo $A", "1"),
};

const IN_BASH = {
  pipefail: ["$ set -o pipefail", "$ false | cat", "$ echo $? ${PIPESTATUS[@]}", "1 1 0"],
  arrays: ["$ a=(x", "> y); declare -A m=([k]=v)", "$ echo ${a[1]} ${m[k]}", "y v"],
  "last argument": ["$ mkdir -p made", "$ echo $_", "made"],
  condition: ["$ [[ a == a &&", "> b == b ]] && echo yes", "yes"],
  extglob: ["$ shopt -s extglob", "$ echo @(docs)", "docs"],
  "no traps": ["$ trap", "$ declare -F", "$ alias", "$ jobs"],
  "trap on ERR": ["$ trap 'echo oops' ERR", "$ false", "oops", "$ echo $?", "1"],
  "trap on DEBUG": ["$ trap 'echo before' DEBUG", "$ echo a", "before", "a"],
  "all after exit": [
    "$ f() { echo $1; }; a=(x y); alias g=f; set -o pipefail; exit 1",
    "$ false | cat; g $?${a[1]}",
    "1y",
  ],
  "a server's functions":
    transcript("$ f() { echo up; }") + server("$ for i in 1; do", "> f; sleep 600", "> done", "up"),
  "not found": ["$ no-such", "bash: no-such: command not found"],
  "not found in a script": ["$ no-such", "bash: line 4: no-such: command not found"],
  unbound: ["$ set -u", "$ echo $nope", "bash: nope: unbound variable", "$ echo on", "on"],
  "a slip that is shown": ["$ echo )", "bash: syntax error near unexpected token `)'"],
  environment: [
    "$ echo 'OLD=$PATH; PATH=/v:$PATH; deactivate() { PATH=$OLD; }' > activate",
    "$ source ./activate",
    "(venv) $ echo ${PATH%%:*}",
    "/v",
    "(venv) me@host:~/app$ deactivate",
    "[me@host app]$ test $PATH = $OLD; echo $?",
    "0",
    "$",
  ],
  comments: ["# First:", "", "app$ echo '# a'", "# a", "app$ echo b", "b"],
  "printed prompt": ["$ echo '(v) $ echo no'; echo 'Sum: $ 5'", "(v) $ echo no", "Sum: $ 5"],
  "carriage return": ["$ printf '10%% done\\r99\\r\\nb\\r\\n'", "99% done", "b"],
  "every state": ["$ printf 'a\\rb'", "a", "b"],
  backspace: ["$ printf 'ab\\b\\bc\\n'", "cb"],
  erase: ["$ printf 'long\\r\\033[Ka\\nlong\\033[2K\\033[1Gb\\nx\\n\\033[1Ay\\n'", "a", "b", "y"],
};

test("transcripts pass as people write them", () => {
  const { status, stderr, stdout } = verify(chaptersOf({ ...IN_ANY_SHELL, ...IN_BASH }));
  expect([stderr, status]).toEqual(["", 0]);
  expect(stdout).toContain("docs/loop.md:2: `for i in 1 2; do …`\n");
});

test("and with only sh", () => {
  const tools = sandbox();
  for (const name of ["sh", "cat", "sleep"])
    tools.link(name, tools.run("sh", ["-c", `command -v ${name}`]).stdout.trim());
  const { status, stderr } = verifyIn(sandbox(chaptersOf(IN_ANY_SHELL)), [], { PATH: tools.dir });
  expect([stderr, status]).toEqual(["", 0]);
});

test("a chapter's shell ends with it, and runs its trap", () => {
  const files = chaptersOf({
    1: ["$ A=1; trap 'echo bye > note' EXIT", "$ test -e note; echo $?", "1"],
    2: ["$ cat note; echo [$A]", "bye", "[]"],
  });
  expect(verify(files)).toMatchObject({ status: 0, stderr: "" });
});

test("a time limit ends its chapter, and no other", () => {
  const files = chaptersOf({ 1: ["$ sleep 600", "$ echo a", "b"], 2: ["$ echo a", "a"] });
  const { stdout, stderr } = verify({ ...files, "docs/book.yml": "timeout: 1\n" });
  expect(stderr).toBe(
    "docs/1.md:2: `sleep 600` reached the time limit of 1 s, so the rest of this chapter was not run\n",
  );
  expect(stdout).toContain("2 commands run, 1 failed");
});

test("--update keeps all that is typed", () => {
  const typed = {
    python: ["$ true", ">>> 6 * 7", "42"],
    "python block": ["$ true", "... pass"],
    sqlite: ["$ true", "sqlite> select 1;", "1"],
    irb: ["$ true", "irb(main):001:0> 1 + 1", "=> 2"],
    psql: ["$ true", "shop=# select 1;"],
    gdb: ["$ true", "(gdb) run"],
    ipython: ["$ true", "In [1]: 1"],
    node: ["$ printf '> Goodbye'", "> 1 + 1", "2"],
    question: ["$ true", "Go on? [y/N] y"],
    label: ["$ printf 'City: '; read a; echo Hello $a", "City: Oslo", "Hello Oslo"],
    "another shell": ["$ true", "root@box:/# ls"],
    "indented prompt": ["$ true", " $ echo b", "b"],
    "prompt with no space": ["$ true", "$echo b", "b"],
    "prompt with a tab": ["$ true", "$\techo b", "b"],
    "prompt from a web page": ["$ true", "$\u00a0echo b", "b"],
    "prompt with a new name": ["$ true", "(venv) app$ echo b", "b"],
    "comment with no space": ["$ true", "#now the second"],
    "space after a backslash": ["$ echo a \\ ", "    b c"],
    "nested here-document": ["$ cat >f <<END", "cat <<END", "END", "echo done", "END"],
  };
  const unparsed = {
    "open here-document": ["$ cat <<END", "one", "$ echo two"],
    "open quote": ["$ echo 'a", "a"],
    "open loop": ["$ for i in 1; do", "> echo $i"],
    slip: ["$ for i in 1; do", "> echo )", "> done", "1"],
    backticks: ["$ echo `date |`", "today"],
  };
  const files = chaptersOf({ ...typed, ...unparsed });
  const { status, stderr, box } = verify(files, "--update");
  const after = Object.keys(box.snapshot()).map((name) => [name, box.read(name)]);
  expect([status, Object.fromEntries(after)]).toEqual([1, files]);
  const faults = faultsIn(stderr);
  for (const name in typed) expect(faults[name], name).toMatch(/^2: this block cannot be run/);
  for (const name in unparsed) expect(faults[name], name).toMatch(/^2: the shell cannot parse/);
});

test("--update mends the output around it", () => {
  const book = (word) =>
    chaptersOf({
      document: ["$ cat <<END", "new", "END", word],
      loop: ["# A loop", "(v) $ for i in new; do", "> echo $i", "> done", word, "(v) $ true"],
      npm: ["$ printf '> app@1 test\\n> new\\n'", "> app@1 test", `> ${word}`],
      printed: ["$ echo '>>> 1'; echo new", ">>> 1", word],
      label: ["$ echo name: new", `name: ${word}`],
      progress: ["$ printf 'old\\rnew'", word],
    });
  const { status, stderr, box } = verify(book("stale"), "--update");
  expect([stderr, status]).toEqual(["", 0]);
  expect(box.snapshot()).toMatchObject(book("new"));
});

test("a silent server gets a hint, and a stubborn one a warning", () => {
  const files = chaptersOf({
    silent: server("$ sleep 600", "ready"),
    stubborn: server("$ trap '' TERM; echo ready; sleep 600", "ready"),
  });
  expect(faultsIn(verify({ ...files, "docs/book.yml": "timeout: 1\n" }).stderr)).toEqual({
    silent: expect.stringMatching(/^2: the server never got ready.*buffered/),
    stubborn: expect.stringMatching(/^2: warning: the server had to be killed.* 2 s after SIGTERM/),
  });
});

test("--update keeps what was typed to cat, or at a prompt of any look", () => {
  const sessions = [
    ["$ cat > notes.txt", "first line"],
    ["$ sort", "b", "a", "^D", "a", "b"],
    ["$ printf 'Pick [1-3] '; read n || echo EOFError", "Pick [1-3] 2"],
    ["$ printf 'x = '; read n; echo got $n", "x = 4", "got 4"],
    ["$ echo one", "one", "# The second step", "$ true"],
  ];
  const text = sessions.map((rows) => ["```console", ...rows, "```", ""].join("\n")).join("");
  const { stdout, stderr, box } = verify({ "docs/a.md": text }, "--update");
  expect(stdout).toContain(" 5 failed");
  expect(stderr).toContain("looks like a comment");
  expect(box.read("docs/a.md")).toBe(text);
});

test.each(["bash", "sh"])(
  "--update keeps what a command reads, whatever it looks like: %s",
  (shell) => {
    const node = (code) => `$ '${process.execPath}' -e '${code}'`;
    const reading = {
      unprompted: ["$ read a && read b; echo end", "2+3", "5", "quit"],
      "with a default": ["$ printf 'Radius: '; read n; echo ${n:-0}", "Radius: 21", "21"],
      "after another command": ['$ : && cat > "my notes" # type this', "one", "two"],
      echoing: ["$ : && cat", "one", "one"],
      "by its path": ["$ cat /dev/stdin", "one", "one"],
      program: [node('require("fs").readFileSync(0)'), "one"],
      "that ends its shell": ["$ read a; exit", "one"],
    };
    const book = (word) =>
      chaptersOf({
        ...reading,
        piped: ["$ echo new | cat", word],
        "later on": ["$ a=new; echo $a", word, "$ echo $a", word],
        "program that does not read": [node('console.log("new")'), word],
      });
    const tools = sandbox();
    for (const name of [shell, "cat"])
      tools.link(name, tools.run("sh", ["-c", `command -v ${name}`]).stdout.trim());
    const { status, stderr, box } = verifyIn(sandbox(book("stale")), ["--update"], {
      PATH: tools.dir,
    });
    expect(status).toBe(1);
    expect(box.snapshot()).toMatchObject(book("new"));
    const faults = faultsIn(stderr);
    expect(Object.keys(faults).sort()).toEqual(Object.keys(reading).sort());
    for (const name in reading) expect(faults[name], name).toMatch(/(may be|looks) typed/);
  },
);

test("--update records nothing that would be read as a chunk, nor a missing program", () => {
  const files = chaptersOf({
    header: ["$ printf '<<x>>=\\nfoo\\n'", "old"],
    "nearly a header": ["$ echo '<<x>> ='", "old"],
    missing: ["$ no-such-calculator", "2+3", "5"],
  });
  const { stdout, box } = verify(files, "--update");
  expect(stdout).toContain("3 commands run, 3 failed");
  expect(box.snapshot()).toEqual(files);
});

test("--update keeps the lines that a job has yet to print", () => {
  const late = "(sleep 600; echo new) &";
  const kept = { job: [`$ ${late}`, "old"], "job and more": [`$ ${late} echo a`, "a", "old"] };
  const files = chaptersOf({
    ...kept,
    "job number": [`$ ${late}`, "[1] 4242"],
    "own output": [`$ ${late} echo new`, "old"],
  });
  const { stderr, box } = verify(files, "--update");
  expect(box.snapshot()).toMatchObject(
    chaptersOf({
      ...kept,
      "job number": [`$ ${late}`],
      "own output": [`$ ${late} echo new`, "new"],
    }),
  );
  for (const name in kept)
    expect(faultsIn(stderr)[name], name).toMatch(/started a job.*background/);
});
