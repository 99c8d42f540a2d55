import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// The time limits only catch hangs: most of these tests start real processes.
const built = { globalSetup: "test/support/build.ts", testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    // Most tests wait for a process that they started, so no core need be left for vitest itself.
    maxWorkers: availableParallelism(),
    projects: [
      // The tests that the chapters tangle.
      { test: { name: "unit", include: ["src/**/*.test.ts"] } },
      {
        test: {
          ...built,
          name: "main",
          include: ["test/**/*.test.ts"],
          exclude: ["test/external"],
        },
      },
      // These need more than Node, git and curl; .ci/run installs the rest.
      { test: { ...built, name: "external", include: ["test/external/**/*.test.ts"] } },
    ],
  },
});
