import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/upgrade/*.test.ts"],
    globalSetup: "tests/upgrade/release.ts",
    maxWorkers: "100%",
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
