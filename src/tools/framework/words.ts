/** Turns the words in arguments into what they mean: a name into a contact's id, "yesterday" into a date. */
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Predicate from "effect/Predicate"
import type * as DateWords from "../../domain/dates/date-words.ts"
import type { Moment } from "../../domain/dates/zones.ts"
import { InvalidInput, type MobError, quote } from "../../domain/errors.ts"
import type { ObjectShape, Shape, Words } from "../../domain/schema/shape.ts"
import { ContactNames } from "../../services/crm/people/contact-names.ts"
import { Settings } from "../../services/crm/records/settings.ts"
import { onDemand } from "../../services/on-demand.ts"
import { Caller } from "./caller.ts"
import { type Arguments, pathTo } from "./coerce.ts"

type Resolved<A = unknown> = Effect.Effect<A, MobError, ContactNames | Settings | Caller>

const contact = (among: "live" | "deleted" | "all") => (words: string, argument: string) =>
  Effect.gen(function* () {
    const { isReadOnly } = yield* Caller
    return yield* (yield* ContactNames).resolve({ words, argument, among, mayWrite: !isReadOnly })
  })

const dateWords = onDemand(() => import("../../domain/dates/date-words.ts"))

type DateReader = (words: typeof DateWords, text: string, now: Moment) => Either.Either<string, string>

const date = (read: DateReader) => (text: string, argument: string) =>
  Effect.gen(function* () {
    const reading = read(yield* dateWords, text, yield* (yield* Settings).now)
    return yield* Either.mapLeft(
      reading,
      (problem) => new InvalidInput({ message: `${argument} ${quote(text)} ${problem}.` })
    )
  })

const READERS: Record<Words, (text: string, argument: string) => Resolved<string>> = {
  contact: contact("live"),
  deleted_contact: contact("deleted"),
  any_contact: contact("all"),
  // It may be someone whom an earlier item of the list adds, so the handler reads it in its turn.
  listed_contact: (words) => Effect.succeed(words),
  past_date: date((words, text, now) => words.readDate(text, now, "past")),
  future_date: date((words, text, now) => words.readDate(text, now, "future")),
  past_day_or_month: date((words, text, now) => words.readDayOrMonth(text, now)),
  partial_date: date((words, text, now) => words.readPartialDate(text, now)),
  event_date: date((words, text, now) => words.readEventDate(text, now)),
  day_and_time: date((words, text, now) => words.readDateAndTime(text, now)),
  time: date((words, text, now) => words.readTime(text, now)),
  day_or_instant: date((words, text, now) => words.readDayOrInstant(text, now)),
  first_day: date((words, text, now) => words.readDayBound(text, now, "start")),
  last_day: date((words, text, now) => words.readDayBound(text, now, "end")),
  instant: date((words, text, now) => words.readInstant(text, now)),
  span_start: date((words, text, now) => words.readBound(text, now, "start")),
  span_end: date((words, text, now) => words.readBound(text, now, "end")),
  birthday: date((words, text, now) => words.readBirthday(text, now)),
  chinese_birthday: date((words, text, now) => words.readBirthday(text, now, "chinese")),
  upper_case: (text) => Effect.succeed(text.toUpperCase())
}

const resolveValue = (shape: Shape, value: unknown, path: string, siblings: Arguments): Resolved => {
  if (shape.type === "object" && !shape.isOpen && Predicate.isRecord(value)) return resolveWords(shape, value, path)
  if (shape.type === "array" && Array.isArray(value)) {
    return Effect.forEach(value, (item, index) => resolveValue(shape.items, item, pathTo(path, index), siblings))
  }
  const words = typeof shape.words === "function" ? shape.words(siblings) : shape.words
  return words !== undefined && Predicate.isString(value) ? READERS[words](value, path) : Effect.succeed(value)
}

export const resolveWords = (shape: ObjectShape, args: Arguments, path = ""): Resolved<Arguments> =>
  Effect.gen(function* () {
    const resolved: Record<string, unknown> = {}
    for (const [name, value] of Object.entries(args)) {
      const property = shape.properties[name]
      if (property) resolved[name] = yield* resolveValue(property, value, pathTo(path, name), args)
    }
    return resolved
  })
