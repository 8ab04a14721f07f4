/** Forms without a session: a call ends by asking, and the client sends it again with the answers. */
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import { Cancelled, type StorageError } from "../../domain/errors.ts"
import { type Form, type FormAsker, formDeclined, NO_FORMS } from "../../services/forms.ts"
import { elicitation, Elicited } from "../elicitation.ts"
import { invalidParams } from "../rpc.ts"
import type { CallState } from "./request-state.ts"

const decodeResponses = Schema.decodeUnknownOption(Schema.Record({ key: Schema.String, value: Schema.Unknown }))
const decodeResponse = Schema.decodeUnknownOption(Elicited)

interface Round {
  readonly forms: FormAsker
  /** The result that takes the place of the call's, if the call came to a form that has no answer yet. */
  readonly question: Effect.Effect<Record<string, unknown> | undefined, StorageError>
}

export const FORMLESS_ROUND: Round = { forms: NO_FORMS, question: Effect.succeed(undefined) }

/** A response counts only if it is to a form that was sent, or that the call comes to now. Any other is ignored. */
export const roundOf = Effect.fnUntraced(function* ({ memory, next }: CallState, inputResponses: unknown) {
  const responses = Option.getOrUndefined(decodeResponses(inputResponses ?? {}))
  const answers = new Map(Object.entries(memory.answers))
  let isDeclined = false
  let unanswered: ReadonlyArray<Form> = []

  const take = (key: string) => {
    const response = Option.getOrUndefined(decodeResponse(responses?.[key]))
    if (response === undefined || answers.has(key)) return
    answers.set(key, response.content)
    isDeclined ||= response.action !== "accept"
  }
  memory.asked.forEach(take)
  if (responses === undefined || memory.asked.some((key) => key in responses && !answers.has(key))) {
    return yield* invalidParams("Each of inputResponses must be the result of a form.")
  }

  const ask: FormAsker["ask"] = (forms) =>
    Effect.suspend(() => {
      for (const { key } of forms) take(key)
      if (isDeclined) return formDeclined()
      unanswered = forms.filter(({ key }) => !answers.has(key))
      return unanswered.length > 0
        ? new Cancelled({ message: "The call goes on when the form is answered." })
        : Effect.succeed(forms.map(({ key }) => answers.get(key) ?? {}))
    })

  const question = Effect.gen(function* () {
    if (unanswered.length === 0) return undefined
    return {
      resultType: "input_required",
      inputRequests: Object.fromEntries(unanswered.map((form) => [form.key, elicitation(form, true)])),
      requestState: yield* next({ answers: Object.fromEntries(answers), asked: unanswered.map(({ key }) => key) })
    }
  })

  const round: Round = {
    forms: { isSupported: true, hasMultiSelect: true, earlierAnswers: new Map(answers), ask },
    question
  }
  return round
})
