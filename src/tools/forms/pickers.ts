/** The fields of a form whose choices are the user's own records. */
import * as Effect from "effect/Effect"
import type { MobError } from "../../domain/errors.ts"
import { MOST_PER_PAGE, type Page } from "../../domain/schema/paging.ts"
import type { Shape } from "../../domain/schema/shape.ts"
import type { Crm } from "../../services/crm/crm.ts"
import { ContactNames } from "../../services/crm/people/contact-names.ts"
import { ActivityTypes } from "../../services/crm/records/activity-types.ts"
import { RelationshipTypes } from "../../services/crm/records/relationship-types.ts"
import { ContactList } from "../../services/crm/reports/contact-list.ts"
import type { Choice } from "../../services/forms.ts"
import { titleOf } from "../titles.ts"
import type { Layout } from "./layouts.ts"

/** A longer list is slower to search than a name is to type. */
const ONE_PAGE = { per_page: MOST_PER_PAGE }

type Reading<A> = Effect.Effect<A, MobError, Crm>

export interface Picker {
  /** Empty when there are too many. */
  readonly choices: Reading<ReadonlyArray<Choice>>
  /** The value that a model's words mean. */
  readonly meant: (words: string) => Reading<string>
}

const whole = <Row>({ data, total }: Page<Row>) => (data.length === total ? data : [])

const people = Effect.gen(function* () {
  const rows = whole(yield* (yield* ContactList).list({ sort_by: "name", ...ONE_PAGE }))
  const names = yield* ContactNames
  return yield* Effect.forEach(rows, ({ id, name, is_me }) =>
    Effect.map(names.candidates(rows.some((row) => row.name === name && row.id !== id) ? [id] : []), ([namesake]) => ({
      choice: { value: id, title: namesake?.detail ? `${name} (${namesake.detail})` : name },
      isMe: is_me === true
    }))
  )
})

const contacts = ({ offersMe }: Layout): Picker => ({
  choices: Effect.map(people, (everyone) => {
    const lacksMe = offersMe && everyone.length > 0 && !everyone.some(({ isMe }) => isMe)
    return [...everyone.map(({ choice }) => choice), ...(lacksMe ? [{ value: "me", title: "Me" }] : [])]
  }),
  meant: (words) =>
    Effect.flatMap(ContactNames, ({ resolve }) => resolve({ words, argument: "", among: "live", mayWrite: false }))
})

const relationshipTypes: Picker = {
  choices: Effect.map(
    Effect.flatMap(RelationshipTypes, (types) => types.list(ONE_PAGE)),
    (page) =>
      whole(page).map(({ relationship_type }) => ({ value: relationship_type, title: titleOf(relationship_type) }))
  ),
  meant: (words) => Effect.flatMap(RelationshipTypes, (types) => Effect.map(types.resolve(words), ({ name }) => name))
}

const activityTypes: Picker = {
  choices: Effect.map(
    Effect.flatMap(ActivityTypes, (types) => types.list(ONE_PAGE)),
    (page) => whole(page).map(({ name }) => ({ value: name, title: name }))
  ),
  meant: (words) => Effect.flatMap(ActivityTypes, (types) => Effect.map(types.get(words), ({ name }) => name))
}

/** `shape` is that of one value, also where the field holds a list. */
export const pickerFor = (name: string, shape: Shape, layout: Layout): Picker | undefined => {
  if (shape.type === "string" && shape.choices) {
    return {
      choices: Effect.succeed(shape.choices.map((value) => ({ value, title: titleOf(value) }))),
      meant: Effect.succeed
    }
  }
  if (shape.words === "contact") return contacts(layout)
  if (name === "relationship_type") return relationshipTypes
  return name === "activity_type_id" ? activityTypes : undefined
}
