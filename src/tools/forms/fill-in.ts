import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type { ObjectShape } from "../../domain/schema/shape.ts"
import { Transactions } from "../../services/crm/store/transactions.ts"
import { type Answer, type Form, type FormField, Forms } from "../../services/forms.ts"
import { coerce } from "../framework/coerce.ts"
import { missingFrom, type PreparedCall } from "../framework/prepare.ts"
import { COMMA_HINT, fieldFor } from "./fields.ts"
import { layoutOf, type Section } from "./layouts.ts"

type Sections = Readonly<Record<string, Section>>

/** A complete call never waits for a form, unless it asks for one. */
export const wantsForm = (call: PreparedCall): boolean =>
  call.operation.hasForm === true &&
  (call.args.form === true ||
    missingFrom(call).length > 0 ||
    layoutOf(call.label).needsOneOf?.every((name) => call.args[name] === undefined) === true)

const fieldsOf = Effect.fnUntraced(function* (call: PreparedCall, isWanted: (name: string) => boolean) {
  const properties = Object.entries(call.operation.shape.properties).filter(
    ([name]) => name !== "form" && isWanted(name)
  )
  return yield* (yield* Transactions).read(Effect.forEach(properties, ([name, shape]) => fieldFor(call, name, shape)))
})

const sectionsField = (sections: Sections, hasMultiSelect: boolean): FormField => {
  const choices = Object.entries(sections).map(([value, { title }]) => ({ value, title }))
  const common = { name: "sections", title: "More to fill in", isRequired: false }
  return hasMultiSelect
    ? { ...common, type: "choices", choices }
    : { ...common, type: "text", hint: `Any of: ${choices.map(({ title }) => title).join(", ")}. ${COMMA_HINT}` }
}

/** A list that had to be typed has commas between its items. */
const itemsOf = (typed: unknown) => (Predicate.isString(typed) && !/^\s*\[/.test(typed) ? typed.split(",") : typed)

const sectionsChosen = (sections: Sections, { sections: chosen }: Answer) => {
  const items = { type: "string", choices: Object.keys(sections) } as const
  const shape: ObjectShape = { type: "object", properties: { sections: { type: "array", items } }, required: [] }
  return Effect.map(coerce(shape, { sections: itemsOf(chosen) }), ({ sections: keys }) =>
    Object.entries(sections).filter(([key]) => Array.isArray(keys) && keys.includes(key))
  )
}

/** An answer is checked like any argument. A field that it leaves out stays as it was; one that it empties is erased. */
const withAnswer = (call: PreparedCall, form: Form | undefined, { sections, ...answer }: Answer) => {
  const { shape } = call.operation
  const changes = Object.entries(answer).flatMap(([name, value]): Array<[string, unknown]> => {
    if (shape.properties[name]?.type !== "array") return [[name, value]]
    // Splitting a list that was not touched could break an item that has a comma of its own.
    return form?.fields.some((field) => field.name === name && field.default === value) ? [] : [[name, itemsOf(value)]]
  })
  return Effect.map(coerce(shape, { ...call.args, ...Object.fromEntries(changes) }), (args) => ({ ...call, args }))
}

/** Shows the call's form, then one more for each section that the user chooses. */
export const fillIn = Effect.fnUntraced(function* (given: PreparedCall) {
  const { ask, hasMultiSelect } = yield* Forms
  const { message, sections } = layoutOf(given.label)
  const inSections = Object.values(sections ?? {}).flatMap(({ fields }) => fields)
  const basics = yield* fieldsOf(given, (name) => name in given.args || !inSections.includes(name))
  const first = {
    key: "details",
    message,
    fields: sections ? [...basics, sectionsField(sections, hasMultiSelect)] : basics
  }
  const [answer = {}] = yield* ask([first])
  const call = yield* withAnswer(given, first, answer)
  if (sections === undefined) return call

  const further = yield* Effect.forEach(yield* sectionsChosen(sections, answer), ([key, section]) =>
    Effect.map(
      fieldsOf(call, (name) => section.fields.includes(name)),
      (fields) => ({ key, message: `${message}: ${section.title}`, fields })
    )
  )
  return yield* Effect.reduce(yield* ask(further), call, (sofar, more, index) =>
    withAnswer(sofar, further[index], more)
  )
})
