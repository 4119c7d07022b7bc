import { defineConfig } from "vitest/config";

export default defineConfig({
  // Generous, because many tests start real processes on a machine that may be busy.
  test: { include: ["test/**/*.test.{ts,tsx}"], testTimeout: 120_000, hookTimeout: 120_000 },
});
