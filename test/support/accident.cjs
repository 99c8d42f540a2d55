// Loaded before the tangler. Just before its Nth change to the disk, it is killed or a file is saved.
const fs = require("node:fs");

const { step, kill, save = {} } = JSON.parse(process.env.ACCIDENT);
const { writeFileSync, writeSync } = fs;
let left = step;

for (const name of ["writeFileSync", "renameSync", "rmSync", "mkdirSync"]) {
  const real = fs[name];
  fs[name] = (...args) => {
    // No program can see a save between its last look at a file and the call that replaces it.
    const isTooLate = !kill && (name === "renameSync" || name === "rmSync");
    const isScratch = String(args[0]).includes("tangle-verify-");
    if (!isTooLate && !isScratch && left-- === 0) {
      writeSync(1, "accident\n");
      for (const [path, text] of Object.entries(save)) writeFileSync(path, text);
      if (kill) process.kill(process.pid, "SIGKILL");
    }
    return real(...args);
  };
}
