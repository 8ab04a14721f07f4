import { defineConfig } from "vitest/config"

export default defineConfig({
  test: {
    include: ["test/browser/*.test.ts"],
    expect: { poll: { timeout: 20_000 } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    fileParallelism: false
  }
})
