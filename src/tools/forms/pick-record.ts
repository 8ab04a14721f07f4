import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { InvalidInput } from "../../domain/errors.ts"
import { nounOf } from "../../domain/schema/kind.ts"
import { Transactions } from "../../services/crm/store/transactions.ts"
import { Forms } from "../../services/forms.ts"
import type { PreparedCall } from "../framework/prepare.ts"
import { resolveTarget } from "../framework/targets.ts"
import { titleOf } from "../titles.ts"
import { choicesOf } from "./choices.ts"

const FORM_KEY = "record"

const withPick = (call: PreparedCall, id: string): PreparedCall => {
  const { narrowedBy = [] } = call.operation.target ?? {}
  const isNarrowing = (name: string) => name === "contact_id" || (name.endsWith("_id") && narrowedBy.includes(name))
  return { ...call, args: { ...Record.filter(call.args, (_, name) => !isNarrowing(name)), id } }
}

/** Has the user say which record is meant by words that fit several, and puts its id in the call. */
export const pickRecord = Effect.fnUntraced(function* (call: PreparedCall) {
  const forms = yield* Forms
  const { operation, args } = call
  if (!forms.isSupported || operation.target === undefined) return call

  const outcome = yield* Effect.either((yield* Transactions).read(resolveTarget(operation, args)))
  if (Either.isRight(outcome) || outcome.left._tag !== "AmbiguousRecord") {
    // An earlier pick stands even if the words have stopped being ambiguous since, as they may now mean another.
    const earlier = forms.earlierAnswers.get(FORM_KEY)?.id
    return Predicate.isString(earlier) ? withPick(call, earlier) : call
  }
  const { candidates } = outcome.left
  const { name } = operation.target.kind
  const [answer] = yield* forms.ask([
    {
      key: FORM_KEY,
      message: `Which ${nounOf(name)} do you mean?`,
      fields: [{ name: "id", title: titleOf(name), isRequired: true, type: "choice", choices: choicesOf(candidates) }]
    }
  ])
  const pick = candidates.find(({ id }) => id === answer?.id)
  if (pick) return withPick(call, pick.id)
  return yield* new InvalidInput({
    message: "The form's answer is not one of its choices. Ask the user which is meant."
  })
})
