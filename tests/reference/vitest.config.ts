import { defineConfig } from "vitest/config";

/** Long solves, mostly of third-party systems, which `npm test` leaves to `npm run test:references`. */
export const LONG_REFERENCES = [
  "tests/import/references.test.ts",
  "tests/methods/cold.test.ts",
  "tests/reference/generated-linepack.test.ts",
  "tests/reference/peru-national.test.ts",
  "tests/reference/rts24-gaslib40.test.ts",
  "tests/reference/rts24-linepack.test.ts",
];

export default defineConfig({
  test: { include: LONG_REFERENCES, maxWorkers: "100%", testTimeout: 600_000, hookTimeout: 600_000 },
});
