import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type { Shape } from "../../domain/schema/shape.ts"
import { type FormField, Forms } from "../../services/forms.ts"
import type { PreparedCall } from "../framework/prepare.ts"
import { titleOf } from "../titles.ts"
import { layoutOf } from "./layouts.ts"
import { type Picker, pickerFor } from "./pickers.ts"

export const COMMA_HINT = "Separate them with commas"

/** The choices, with those that `known` means. Nothing if they cannot show all of it, so that none of it is lost. */
const offer = Effect.fnUntraced(function* (picker: Picker, known: ReadonlyArray<string>) {
  const choices = yield* picker.choices
  const chosen = yield* Effect.forEach(known, (words) => Effect.orElseSucceed(picker.meant(words), () => words))
  const canShow = choices.length > 0 && chosen.every((one) => choices.some(({ value }) => value === one))
  return canShow ? { choices, chosen: Arr.dedupe(chosen) } : undefined
})

/** One argument of a call as a field of its form, filled in with what is known. */
export const fieldFor = Effect.fnUntraced(function* (
  { label, operation, args }: PreparedCall,
  name: string,
  shape: Shape
) {
  const layout = layoutOf(label)
  const value = args[name] ?? shape.default
  const known = Arr.ensure(value).filter(Predicate.isString)
  const common = {
    name,
    title: layout.titles?.[name] ?? titleOf(name),
    isRequired: operation.shape.required.includes(name)
  }
  const isList = shape.type === "array"
  const picker =
    isList && !(yield* Forms).hasMultiSelect ? undefined : pickerFor(name, isList ? shape.items : shape, layout)
  const offered = picker && (yield* offer(picker, known))

  const field = (): FormField => {
    if (offered) {
      const { choices, chosen } = offered
      return isList
        ? { ...common, type: "choices", choices, default: chosen.length > 0 ? chosen : undefined }
        : { ...common, type: "choice", choices, default: chosen[0] }
    }
    const hint = isList ? COMMA_HINT : shape.hint
    if (shape.type === "boolean") {
      return { ...common, hint, type: "boolean", default: Predicate.isBoolean(value) ? value : undefined }
    }
    if (shape.type === "number") {
      const type = shape.isInteger ? "integer" : "number"
      return { ...common, hint, type, default: Predicate.isNumber(value) ? value : undefined }
    }
    return { ...common, hint, type: "text", default: known.join(", ") || undefined }
  }
  return field()
})
