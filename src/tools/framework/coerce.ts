/** Takes arguments as models send them and gives them the types that the schema declares. */
import * as Either from "effect/Either"
import * as Predicate from "effect/Predicate"
import * as Struct from "effect/Struct"
import { InvalidInput, LimitExceeded, quote } from "../../domain/errors.ts"
import type { ObjectShape, Shape } from "../../domain/schema/shape.ts"
import { cut, isLongerThan, slug, TEXT_LIMIT } from "../../domain/text.ts"

export type Arguments = Readonly<Record<string, unknown>>

type Coerced<A = unknown> = Either.Either<A, InvalidInput | LimitExceeded>

/** Where a value stands in a call: `contacts[1].birthday`. */
export const pathTo = (parent: string, key: PropertyKey): string =>
  Predicate.isNumber(key) ? `${parent}[${key}]` : parent === "" ? String(key) : `${parent}.${String(key)}`

const isOmitted = (value: unknown, shape?: Shape) =>
  value === null ||
  value === undefined ||
  (Predicate.isString(value) && (shape?.mayBeBlank ? value : value.trim()) === "") ||
  (Array.isArray(value) && value.length === 0)

/** A list or an object is not spelled out: one parsed from a string may be nested too deeply for that. */
const describe = (value: unknown) => {
  if (Predicate.isString(value)) return quote(value)
  return Array.isArray(value) ? "a list" : Predicate.isObject(value) ? "an object" : String(value)
}

const wrong = (path: string, value: unknown, expected: string): Coerced<never> =>
  Either.left(new InvalidInput({ message: `${path || "arguments"} must be ${expected}, not ${describe(value)}.` }))

const tooMuch = (path: string, limit: number, unit: string): Coerced<never> =>
  Either.left(
    new LimitExceeded({
      message: `${path} is past the limit of ${limit} ${unit}. Shorten it, or split it over several calls.`
    })
  )

const parsedIfJson = (value: unknown): unknown =>
  Predicate.isString(value) && /^\s*[[{]/.test(value)
    ? Either.getOrElse(
        Either.try((): unknown => JSON.parse(value)),
        () => value
      )
    : value

const BOOLEANS = new Map(Object.entries({ true: true, yes: true, 1: true, false: false, no: false, 0: false }))

const coerceScalar = (shape: Shape, value: string | number | boolean, path: string): Coerced => {
  const text = String(value).toWellFormed()
  if (shape.type === "boolean") {
    const flag = BOOLEANS.get(text.trim().toLowerCase())
    return flag === undefined ? wrong(path, value, "true or false") : Either.right(flag)
  }
  if (shape.type === "number") {
    const isNumber = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) && Number.isFinite(Number(text))
    return isNumber ? Either.right(Number(text)) : wrong(path, value, "a plain number, such as 12.5")
  }
  if (shape.type === "string" && shape.choices) {
    const choice = shape.choices.find((option) => option === slug(cut(text, 100)))
    return choice === undefined ? wrong(path, value, `one of ${shape.choices.join(", ")}`) : Either.right(choice)
  }
  const kept = shape.isProse ? text : text.trim()
  const limit = shape.limit ?? TEXT_LIMIT
  return isLongerThan(kept, limit) ? tooMuch(path, limit, "characters") : Either.right(kept)
}

const coerceList = (items: Shape, limit: number | undefined, value: unknown, path: string): Coerced => {
  const parsed = parsedIfJson(value)
  const list: ReadonlyArray<unknown> = Array.isArray(parsed) ? parsed : [items.type === "object" ? parsed : value]
  if (limit !== undefined && list.length > limit) return tooMuch(path, limit, "items")
  return Either.all(
    list.flatMap((item, index) => (isOmitted(item) ? [] : [coerceValue(items, item, pathTo(path, index))]))
  )
}

const coerceValue = (shape: Shape, value: unknown, path: string): Coerced => {
  if (shape.type === "object") return coerce(shape, value, path)
  if (shape.type === "array") return coerceList(shape.items, shape.limit, value, path)
  const isScalar = Predicate.isString(value) || Predicate.isNumber(value) || Predicate.isBoolean(value)
  return isScalar ? coerceScalar(shape, value, path) : wrong(path, value, `one ${shape.type}`)
}

/** Omitted arguments are gone from the result. One that the shape does not have is an error. */
export const coerce = (shape: ObjectShape, value: unknown, path = ""): Coerced<Arguments> => {
  const given = isOmitted(value) ? {} : parsedIfJson(value)
  if (!Predicate.isRecord(given)) return wrong(path, value, "an object")
  const coerced: Record<string, unknown> = shape.isOpen ? Struct.omit(given, ...Object.keys(shape.properties)) : {}
  for (const [name, argument] of Object.entries(given)) {
    const property = Object.hasOwn(shape.properties, name) ? shape.properties[name] : undefined
    if (property === undefined) {
      if (shape.isOpen) continue
      const known = Object.keys(shape.properties).join(", ") || "none"
      return Either.left(
        new InvalidInput({ message: `There is no argument ${quote(pathTo(path, name))}. The arguments are: ${known}.` })
      )
    }
    if (isOmitted(argument, property)) continue
    const result = coerceValue(property, argument, pathTo(path, name))
    if (Either.isLeft(result)) return Either.left(result.left)
    if (!isOmitted(result.right, property)) coerced[name] = result.right
  }
  return Either.right(coerced)
}
