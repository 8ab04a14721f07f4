import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { ActivityType } from "../../../domain/records/activity.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { mapKinds } from "../../../domain/records/kinds.ts"
import { RelationshipType } from "../../../domain/records/relationship.ts"
import { SettingsFields } from "../../../domain/records/settings.ts"
import type { Kind } from "../../../domain/schema/kind.ts"
import { Settings } from "../records/settings.ts"
import { tableOf } from "../store/table.ts"
import { ownCard } from "./own-card.ts"
import type { Plan } from "./plan.ts"

const SEEDED = [ActivityType.table, RelationshipType.table]

/** Removes the built-in types that the file has its own versions of. */
const replaceTypes = Effect.fnUntraced(function* <A extends { readonly name: string }, I, Id extends string>(
  plan: Plan,
  kind: Kind<A, I, Id>
) {
  const table = yield* tableOf(kind)
  const isValid = Schema.is(kind.stored)
  const sound = plan.book.entriesOf(kind).filter(({ mobId, values }) => isValid({ ...values, id: mobId }))
  const types = yield* table.findAll(sound.map(({ ref }) => ref))
  for (const { id } of types) plan.replaced.add(id)
  plan.write(() => table.purge(types))
})

/**
 * Mob's own export restores whole into a CRM that nobody has used: its settings, types and own card replace those that
 * a new CRM starts with. A CRM in use keeps its own.
 */
export const planRestoring = Effect.fnUntraced(function* (plan: Plan) {
  const { book } = plan
  if (book.settings === undefined) return
  const settings = yield* Settings
  const current = yield* settings.get
  const offered = Schema.decodeUnknownEither(SettingsFields)({ ...current, ...book.settings })
  if (Either.isLeft(offered)) book.remarks.warn("The file's settings are not valid, and were left out.")

  const { card, isBlank } = yield* ownCard
  const counts = yield* Effect.all(
    mapKinds((kind) =>
      SEEDED.includes(kind.table) ? Effect.succeed(0) : Effect.flatMap(tableOf(kind), ({ count }) => count([]))
    )
  )
  if (counts.reduce((sum, count) => sum + count) > Number(isBlank)) {
    const differs = Either.isRight(offered) && JSON.stringify(offered.right) !== JSON.stringify(current)
    if (differs) book.remarks.warn("The file's settings differ from this CRM's, which were kept.")
    return
  }

  if (Either.isRight(offered)) plan.write(() => Effect.asVoid(settings.update(offered.right)))
  yield* replaceTypes(plan, ActivityType)
  yield* replaceTypes(plan, RelationshipType)
  const me = book.me === undefined ? undefined : book.listOf(Contact).get(book.me)
  if (card && me && me.mobId !== card.id) {
    const contacts = yield* tableOf(Contact)
    plan.replaced.add(card.id)
    plan.write(() => contacts.purge([card]))
  }
})
