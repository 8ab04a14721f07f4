/** Turns the `id` of an action on one record, which may be words or absent, into the record's own. */
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import * as Struct from "effect/Struct"
import { RecordNames } from "../../services/crm/search/record-names.ts"
import type { Arguments } from "./coerce.ts"
import type { Operation } from "./tool.ts"
import { resolveWords } from "./words.ts"

interface Resolution {
  readonly args: Arguments
  readonly title?: string
}

/** Arguments that only said which record is meant are left out, so that they move nothing. */
export const resolveTarget = Effect.fnUntraced(function* ({ target, shape }: Operation, args: Arguments) {
  const asGiven: Resolution = { args }
  if (target === undefined) return asGiven
  const { kind, needs, isDeleted = false, narrowedBy = [], changes = [] } = target
  const names = yield* RecordNames
  const words = Predicate.isString(args.id) ? args.id : undefined
  const isId = words !== undefined && (yield* names.isId(kind, words))
  if (args.permanent && !isId) return asGiven

  const saysWhich = (name: string) =>
    words === undefined || !changes.includes(name) || (!isId && shape.properties[name]?.words === "contact")
  const narrowing = ["contact_id", ...narrowedBy].filter(saysWhich)
  const having = Record.filter(yield* resolveWords(shape, Struct.pick(args, ...narrowing)), Predicate.isString)
  const { id, name } = yield* names.resolve({ kind, words, having, needs, isDeleted })
  const resolution: Resolution = {
    args: { ...Struct.omit(args, ...narrowing), id },
    title: target.tellsTitle ? name : undefined
  }
  return resolution
})
