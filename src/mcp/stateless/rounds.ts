/** Forms without a session: a call ends by asking, and the client sends it again with the answers. */
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Record from "effect/Record"
import * as Schema from "effect/Schema"
import { Cancelled } from "../../domain/errors.ts"
import { type Form, type FormAsker, formDeclined, NO_FORMS } from "../../services/forms.ts"
import { elicitation, Elicited, FlatAnswer } from "../elicitation.ts"
import { invalidParams } from "../rpc.ts"

/** It holds answers and nothing else. The client could have given any of them, so it needs no signature. */
const RequestState = Schema.compose(
  Schema.StringFromBase64Url,
  Schema.parseJson(Schema.Record({ key: Schema.String, value: FlatAnswer }))
)
const decodeState = Schema.decodeUnknownEither(Schema.UndefinedOr(RequestState))
const encodeState = Schema.encodeSync(RequestState)
const decodeResponses = Schema.decodeUnknownEither(Schema.Record({ key: Schema.String, value: Elicited }))

export interface Round {
  readonly forms: FormAsker
  /** The result that takes the place of the call's, if the call came to a form that has no answer yet. */
  readonly question: () => Record<string, unknown> | undefined
}

export const FORMLESS_ROUND: Round = { forms: NO_FORMS, question: () => undefined }

export const roundOf = (requestState: unknown, inputResponses: unknown) =>
  Either.gen(function* () {
    const earlier = yield* Either.mapLeft(decodeState(requestState), () => invalidParams("Invalid requestState."))
    const responses = yield* Either.mapLeft(decodeResponses(inputResponses ?? {}), () =>
      invalidParams("Each of inputResponses must be the result of a form.")
    )
    const isDeclined = Object.values(responses).some(({ action }) => action !== "accept")
    const answers = { ...earlier, ...Record.map(responses, ({ content }) => content) }
    const earlierAnswers = new Map(Object.entries(answers))
    let unanswered: ReadonlyArray<Form> = []

    const ask: FormAsker["ask"] = (forms) =>
      Effect.suspend(() => {
        if (isDeclined) return formDeclined()
        unanswered = forms.filter(({ key }) => !earlierAnswers.has(key))
        return unanswered.length > 0
          ? new Cancelled({ message: "The call goes on when the form is answered." })
          : Effect.succeed(forms.map(({ key }) => earlierAnswers.get(key) ?? {}))
      })

    const round: Round = {
      forms: { isSupported: true, hasMultiSelect: true, earlierAnswers, ask },
      question: () =>
        unanswered.length === 0
          ? undefined
          : {
              resultType: "input_required",
              inputRequests: Object.fromEntries(unanswered.map((form) => [form.key, elicitation(form, true)])),
              requestState: encodeState(answers)
            }
    }
    return round
  })
