import { defineConfig } from "vitest/config";

// One file at a time, so that the second finds the first one's image layers in the cache.
export default defineConfig({
  test: {
    include: ["tests/containers/*.test.ts"],
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 1_200_000,
  },
});
