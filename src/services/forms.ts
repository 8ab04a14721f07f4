import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { Cancelled } from "../domain/errors.ts"

export interface Choice {
  readonly value: string
  readonly title: string
}

export type FormField = {
  readonly name: string
  readonly title: string
  readonly hint?: string
  readonly isRequired: boolean
} & (
  | { readonly type: "text"; readonly default?: string }
  | { readonly type: "number" | "integer"; readonly default?: number }
  | { readonly type: "boolean"; readonly default?: boolean }
  | { readonly type: "choice"; readonly choices: ReadonlyArray<Choice>; readonly default?: string }
  | { readonly type: "choices"; readonly choices: ReadonlyArray<Choice>; readonly default?: ReadonlyArray<string> }
)

export interface Form {
  /** Tells this form from the others of one call, and is the same each time that call is run. */
  readonly key: string
  readonly message: string
  readonly fields: ReadonlyArray<FormField>
}

/** What the user filled in, by field. It has not been checked. */
export type Answer = Readonly<Record<string, unknown>>

export interface FormAsker {
  readonly isSupported: boolean
  /** Whether a field may be of the type `choices`. */
  readonly hasMultiSelect: boolean
  /** By key, where the protocol runs a call again after each form. */
  readonly earlierAnswers: ReadonlyMap<string, Answer>
  /** One answer for each form. Never call it inside a transaction. */
  readonly ask: (forms: ReadonlyArray<Form>) => Effect.Effect<ReadonlyArray<Answer>, Cancelled>
}

export const formDeclined = () =>
  new Cancelled({ message: "The user closed the form, so nothing was changed. Do not try again unless they ask." })

export const NO_FORMS: FormAsker = {
  isSupported: false,
  hasMultiSelect: false,
  earlierAnswers: new Map(),
  ask: () => Effect.fail(new Cancelled({ message: "This client cannot show forms." }))
}

/** Asks the user directly. There are no forms unless a protocol adapter provides them. */
export class Forms extends Context.Reference<Forms>()("Forms", { defaultValue: () => NO_FORMS }) {}
