import { expect, it } from "@effect/vitest"
import { Effect, Layer } from "effect"
import { PersistentMode } from "../../src/layers/persistent.ts"
import { Accounts } from "../../src/services/system/accounts/accounts.ts"
import { SignIns } from "../../src/services/system/accounts/sign-ins.ts"
import { newPerson } from "../fixtures/oauth.ts"
import { scratchFolder } from "../fixtures/server.ts"
import { configLayer } from "../fixtures/system.ts"

it.effect("a password that the operator sets signs out that account's browsers, and no others", () =>
  Effect.gen(function* () {
    const [accounts, signIns] = [yield* Accounts, yield* SignIns]
    const [wren, ivo] = [yield* accounts.create(newPerson()), yield* accounts.create(newPerson())]
    const secrets = yield* Effect.forEach([wren.id, wren.id, ivo.id], signIns.begin)
    const holders = Effect.forEach(secrets, signIns.accountIdOf)
    expect(yield* holders).toEqual([wren.id, wren.id, ivo.id])
    yield* accounts.setPassword(wren.id, "seven herons at dusk")
    expect(yield* holders).toEqual([undefined, undefined, ivo.id])
  }).pipe(Effect.provide(Layer.provideMerge(PersistentMode, configLayer({ dataDir: scratchFolder() }))))
)
