import { defineConfig } from "vitest/config";

// The time limits only catch hangs: most tests start real processes.
const shared = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    projects: [
      {
        test: {
          ...shared,
          name: "main",
          include: ["{src,test}/**/*.test.ts"],
          exclude: ["test/external"],
        },
      },
      // These need more than Node and git; .ci/run installs the rest.
      { test: { ...shared, name: "external", include: ["test/external/**/*.test.ts"] } },
    ],
  },
});
