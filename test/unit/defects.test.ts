import { expect, it } from "@effect/vitest"
import { Cause, Effect, Logger } from "effect"
import { logDefect } from "../../src/services/defects.ts"

it.effect("logs where a defect arose under its reference, and none of its message", () =>
  Effect.gen(function* () {
    const lines = []
    const logger = Logger.make(({ annotations }) => lines.push(JSON.stringify(Object.fromEntries(annotations))))
    const cause = Object.assign(new Error("Ilse's diagnosis\n    at Ilse (home:1:2)"), { code: "SQLITE_MISMATCH" })
    const defect = new TypeError("cannot store Ilse's note", { cause })
    const reference = yield* logDefect(Cause.die(defect)).pipe(
      Effect.provide(Logger.replace(Logger.defaultLogger, logger))
    )
    expect(lines).toEqual([
      expect.stringMatching(new RegExp(`(?=.*${reference})(?=.*TypeError)(?=.*SQLITE_MISMATCH).*defects.test`))
    ])
    expect(lines[0]).not.toContain("Ilse")
  })
)
