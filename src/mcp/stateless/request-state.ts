/** What a call remembers between its forms. The client keeps it, sealed for this caller and this very call. */
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import type { StorageError } from "../../domain/errors.ts"
import { Seals } from "../../services/system/seals.ts"
import { Caller } from "../../tools/framework/caller.ts"
import { FlatAnswer } from "../elicitation.ts"
import { invalidParams } from "../rpc.ts"

const LIFE_MILLIS = 60 * 60_000

const Memory = Schema.Struct({
  answers: Schema.Record({ key: Schema.String, value: FlatAnswer }),
  /** The keys of the forms that the client was last sent. */
  asked: Schema.Array(Schema.String)
})
type Memory = typeof Memory.Type

const decodeMemory = Schema.decodeUnknownOption(Schema.parseJson(Memory))

export interface CallState {
  readonly memory: Memory
  /** The `requestState` for the call's next round. */
  readonly next: (memory: Memory) => Effect.Effect<string, StorageError>
}

/** A client may send the same arguments in another order. */
const inKeyOrder = (_key: string, value: unknown) =>
  Predicate.isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value

export const stateOfCall = Effect.fnUntraced(function* (
  { name, args }: { readonly name: string; readonly args: unknown },
  requestState: unknown
) {
  const seals = yield* Seals
  const { crmId } = yield* Caller
  const use = () => JSON.stringify([crmId, name, args ?? {}], inKeyOrder)
  const next: CallState["next"] = (memory) => seals.seal(JSON.stringify(memory), use(), LIFE_MILLIS)
  if (requestState === undefined) return { memory: { answers: {}, asked: [] }, next }

  const memory = decodeMemory(Predicate.isString(requestState) ? yield* seals.open(requestState, use()) : undefined)
  if (Option.isSome(memory)) return { memory: memory.value, next }
  return yield* invalidParams("Invalid requestState: it has expired, or is not from this call. Call again without it.")
})
