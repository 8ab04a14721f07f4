import { defineConfig } from "vitest/config"

export default defineConfig({
  test: {
    include: ["test/{unit,integration,e2e}/**/*.test.ts"],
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
