import { defineConfig } from "vitest/config";
import { LONG_REFERENCES } from "./tests/reference/vitest.config.js";
import { RECOVERY } from "./tests/services/vitest.config.js";

// The limits only stop a hang: no test asserts how long something takes.
export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    exclude: ["tests/containers/**", "tests/queue/**", "tests/upgrade/**", ...LONG_REFERENCES, ...RECOVERY],
    maxWorkers: "100%",
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
