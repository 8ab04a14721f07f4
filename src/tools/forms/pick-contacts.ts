import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { type AmbiguousContact, InvalidInput, quote } from "../../domain/errors.ts"
import type { ObjectShape, Shape, Words } from "../../domain/schema/shape.ts"
import { ContactNames, type Naming } from "../../services/crm/people/contact-names.ts"
import { Transactions } from "../../services/crm/store/transactions.ts"
import { type Answer, type Form, Forms } from "../../services/forms.ts"
import { type Arguments, pathTo } from "../framework/coerce.ts"
import type { PreparedCall } from "../framework/prepare.ts"
import { titleOf } from "../titles.ts"
import { choicesOf } from "./choices.ts"

/** Past this many questions, the model is better placed to sort the names out. */
const MOST_PICKS = 20

const AMONG: Partial<Record<Words, Naming["among"]>> = {
  contact: "live",
  listed_contact: "live",
  deleted_contact: "deleted",
  any_contact: "all"
}

type Rename = (naming: Naming) => string

const renameValue = (
  shape: Shape | undefined,
  value: unknown,
  path: string,
  siblings: Arguments,
  rename: Rename
): unknown => {
  if (shape?.type === "object" && Predicate.isRecord(value)) return renameAll(shape, value, rename, path)
  if (shape?.type === "array" && Array.isArray(value)) {
    return value.map((item, index) => renameValue(shape.items, item, pathTo(path, index), siblings, rename))
  }
  const words = typeof shape?.words === "function" ? shape.words(siblings) : shape?.words
  const among = words && AMONG[words]
  return among && Predicate.isString(value) ? rename({ words: value, argument: path, among, mayWrite: false }) : value
}

/** Passes every name of a contact in `args` through `rename`. */
const renameAll = (shape: ObjectShape, args: Arguments, rename: Rename, path = ""): Arguments =>
  Record.map(args, (value, name) => renameValue(shape.properties[name], value, pathTo(path, name), args, rename))

const ambiguitiesIn = Effect.fnUntraced(function* ({ operation, args }: PreparedCall) {
  const namings: Array<Naming> = []
  renameAll(operation.shape, args, (naming) => (namings.push(naming), naming.words))
  const [failures] = yield* (yield* Transactions).read(Effect.partition(namings, (yield* ContactNames).resolve))
  return failures.filter((failure) => failure._tag === "AmbiguousContact")
})

type Place = Pick<Naming, "argument" | "words">

const keyOf = ({ argument, words }: Place) => `${argument}=${encodeURIComponent(words)}`

/** `activities[0].participant_contact_ids[1]` gives `participant_contact_ids`. */
const fieldNameOf = ({ argument }: Place) => argument.replace(/^.*\.|\[\d+\]$/g, "")

const pickList = (ambiguity: AmbiguousContact): Form => {
  const { argument, words, candidates } = ambiguity
  const name = fieldNameOf(ambiguity)
  const position = /\[(\d+)\]/.exec(argument)?.[1]
  return {
    key: keyOf(ambiguity),
    message: `Who do you mean by ${quote(words)}${position ? ` (number ${Number(position) + 1} in the list)` : ""}?`,
    fields: [{ name, title: titleOf(name), isRequired: true, type: "choice", choices: choicesOf(candidates) }]
  }
}

const pickIn = (answer: Answer | undefined, place: Place) => answer?.[fieldNameOf(place)]

/** Has the user say who is meant by each name that fits several people, and puts their ids in the call. */
export const pickContacts = Effect.fnUntraced(function* (call: PreparedCall) {
  const forms = yield* Forms
  if (!forms.isSupported) return call
  const ambiguities = yield* ambiguitiesIn(call)
  if (ambiguities.length > MOST_PICKS) return call

  // An earlier pick stands even if the name has stopped being ambiguous since, as it may now mean someone else.
  const picks = new Map(forms.earlierAnswers)
  const answers = yield* forms.ask(ambiguities.map(pickList))
  for (const [index, ambiguity] of ambiguities.entries()) {
    const answer = answers[index] ?? {}
    if (!ambiguity.candidates.some(({ id }) => id === pickIn(answer, ambiguity))) {
      const message = `The form's answer for ${ambiguity.argument} is not one of its choices. Ask the user who is meant.`
      return yield* new InvalidInput({ message })
    }
    picks.set(keyOf(ambiguity), answer)
  }
  const args = renameAll(call.operation.shape, call.args, (naming) => {
    const pick = pickIn(picks.get(keyOf(naming)), naming)
    return Predicate.isString(pick) ? pick : naming.words
  })
  return { ...call, args }
})
