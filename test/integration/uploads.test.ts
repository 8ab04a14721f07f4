import { expect, layer } from "@effect/vitest"
import { Effect, Layer, TestClock } from "effect"
import { MOST_FILE_BYTES } from "../../src/services/crm/import/reading.ts"
import { MemoryShelf } from "../../src/services/shelf.ts"
import { Uploads } from "../../src/services/system/accounts/uploads.ts"

/** Holds a file, and returns a check of whether it still waits. */
const hold = (accountId, bytes = new Uint8Array(1)) =>
  Effect.flatMap(Uploads, (uploads) =>
    Effect.map(uploads.hold(accountId, "choir.csv", bytes), ({ id }) =>
      Effect.isSuccess(uploads.use(accountId, id, Effect.succeed))
    )
  )

layer(Layer.provide(Uploads.Default, MemoryShelf))("an upload", (it) => {
  it.effect("waits for 30 minutes, counted anew when it replaces another", () =>
    Effect.gen(function* () {
      yield* hold("wren")
      yield* TestClock.adjust("20 minutes")
      const isWaiting = yield* hold("wren")
      yield* TestClock.adjust("29 minutes")
      expect(yield* isWaiting).toBe(true)
      yield* TestClock.adjust("1 minute")
      expect(yield* isWaiting).toBe(false)
    })
  )

  it.effect("makes way for newer ones when too much is held", () =>
    Effect.gen(function* () {
      const largest = new Uint8Array(MOST_FILE_BYTES)
      const checks = yield* Effect.forEach(["a", "b", "c", "d"], (accountId) => hold(accountId, largest))
      expect(yield* Effect.all(checks)).toEqual([false, true, true, true])
    })
  )
})
