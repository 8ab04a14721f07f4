import { availableParallelism } from "node:os"
import { defineConfig } from "vitest/config"

/** These test SQLite's files, guests or the terminal, and would only do the same again. */
const NOT_ON_POSTGRES = [
  "account-command",
  "backup",
  "chat",
  "check",
  "command-line",
  "database",
  "delivery/year",
  "forgetful",
  "jobs",
  "presence",
  "query-plans"
]

/** These would add two minutes to `npm test`. `npm run test:postgres` runs them there, and so does CI. */
const SLOW_ON_POSTGRES = [
  "arbitrary-arguments",
  "changes/any-order",
  "changes/erasure",
  "changes/round-trip",
  "delivery/reliability",
  "files/backup",
  "files/fuzz",
  "lifecycle",
  "result-sizes",
  "search-index",
  "sync/cards",
  "sync/identity",
  "sync/protocol",
  "sync/two-devices",
  "totals"
]

const BUILD_VIEWS = "test/fixtures/views-set-up.js"

const integration = (names) => `test/integration/{${names.join()}}.test.ts`

const onPostgres = (name, files) => ({
  extends: true,
  test: { name, ...files, globalSetup: [BUILD_VIEWS, "test/fixtures/postgres/set-up.js"] }
})

export default defineConfig({
  test: {
    projects: [
      {
        extends: true,
        test: { name: "sqlite", include: ["test/{unit,integration,e2e}/**/*.test.ts"], globalSetup: BUILD_VIEWS }
      },
      onPostgres("postgres", {
        include: ["test/{integration,hosted}/**/*.test.ts"],
        exclude: [integration([...NOT_ON_POSTGRES, ...SLOW_ON_POSTGRES])]
      }),
      onPostgres("postgres-slow", { include: [integration(SLOW_ON_POSTGRES)] })
    ],
    // Loading Effect anew for each file would take a third of the run.
    isolate: false,
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Far from UTC and with clock changes, so that code which leans on the machine's zone fails.
    env: { TZ: "America/Santiago" },
    coverage: {
      include: ["src/**"],
      // These run in a browser, under test:browser.
      exclude: ["src/views/**"],
      reporter: ["text"],
      thresholds: { lines: 80, "src/services/**": { lines: 90 } }
    }
  }
})
