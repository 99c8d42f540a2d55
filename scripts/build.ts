// Builds dist/, which the package's bins and exports point into.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { build, type Plugin } from "esbuild";

// Files that the code reads when it runs. Part 0 has no spec yet.
const ASSETS = ["swagger.yml", "src/restapi/client/runtime.ts", "tangle/weave/assets"];

// In a package of type module, esbuild would take a required library as a whole for its default
// export. It does not for files that a plugin has found.
const keepDefaultImports: Plugin = {
  name: "keep default imports",
  setup: (builder) =>
    builder.onResolve({ filter: /^\./ }, ({ resolveDir, path }) => ({
      path: resolve(resolveDir, path.replace(/\.js$/, ".ts")),
    })),
};

const { bin } = JSON.parse(readFileSync("package.json", "utf8")) as { bin: Record<string, string> };

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
  stdio: "inherit",
});
// A CommonJS bundle starts sooner than fifty modules, and still loads a library only when needed.
await build({
  entryPoints: ["tangle/cli.ts"],
  outfile: bin.tangle,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "cjs",
  supported: { "dynamic-import": false },
  plugins: [keepDefaultImports],
  define: { "import.meta.dirname": "__dirname" },
});
for (const path of ASSETS.filter(existsSync)) cpSync(path, `dist/${path}`, { recursive: true });
for (const path of Object.values(bin).filter(existsSync)) chmodSync(path, 0o755);
