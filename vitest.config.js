import { availableParallelism } from "node:os"
import { defineConfig } from "vitest/config"

export default defineConfig({
  test: {
    include: ["test/{unit,integration,e2e}/**/*.test.ts"],
    // Loading Effect anew for each file would take a third of the run.
    isolate: false,
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Far from UTC and with clock changes, so that code which leans on the machine's zone fails.
    env: { TZ: "America/Santiago" },
    coverage: {
      include: ["src/**"],
      reporter: ["text"],
      thresholds: { lines: 80, "src/services/**": { lines: 90 } }
    }
  }
})
