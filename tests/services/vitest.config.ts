import { defineConfig } from "vitest/config";

/** These start, kill and flood services many times over, so `npm test` leaves them to `npm run test:recovery`. */
export const RECOVERY = [
  "tests/services/api.test.ts",
  "tests/services/live.test.ts",
  "tests/services/live-week.test.ts",
  "tests/services/outages.test.ts",
  "tests/services/recovery.test.ts",
];

export default defineConfig({
  test: { include: RECOVERY, maxWorkers: "100%", testTimeout: 600_000, hookTimeout: 600_000 },
});
