/** The actions that every kind of record has, for `*_manage` tools to spread into their own. */
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import * as Schema from "effect/Schema"
import type { MobError } from "../../domain/errors.ts"
import { correctionField } from "../../domain/records/former-detail.ts"
import { ContactId, hinted, Label, listOf, stringThat } from "../../domain/schema/fields.ts"
import type { Changes, Outline } from "../../domain/schema/kind.ts"
import { type ListOptions, pagingFields, trashFields } from "../../domain/schema/paging.ts"
import { shapeOf } from "../../domain/schema/shape.ts"
import { Erasure } from "../../services/crm/history/erasure.ts"
import { fieldOf } from "../../services/crm/store/rows.ts"
import { Transactions } from "../../services/crm/store/transactions.ts"
import { operation, type Operation, type Target, type ToolServices } from "./tool.ts"

type Work<A = object> = Effect.Effect<A, MobError, ToolServices>

interface RecordService<A> {
  readonly create: (fields: A) => Work
  readonly get: (id: string) => Work
  readonly update: (id: string, changes: Changes<A>) => Work
  readonly remove: (id: string) => Work<void>
  readonly restore: (id: string) => Work
}

/** The arguments of a list whose rows can be in the trash. */
export const listFields = { ...pagingFields, ...trashFields }
export const contactFilter = { contact_id: Schema.optional(ContactId) }

const idField = { id: Label }

export const permanentField = { permanent: Schema.optional(hinted(Schema.Boolean, "Erase for good; no undo")) }

/** An update's arguments: `target`, each of `fields` optional and without its default, and `clear` for erasing. */
export const changesOf = <T, TI, A, I>(
  target: Schema.Schema<T, TI>,
  fields: Schema.Schema<A, I>,
  kept: ReadonlyArray<string> = [],
  alsoErasable: ReadonlyArray<string> = []
) => {
  const { properties, required } = shapeOf(Schema.typeSchema(fields))
  const erasable = Object.keys(properties)
    .filter((name) => !required.includes(name) && !kept.includes(name))
    .concat(alsoErasable)
  const Erasable = stringThat((name) => erasable.includes(name), `must be one of: ${erasable.join(", ")}`)
  const clear = Schema.optional(hinted(listOf(Erasable), "Fields to erase"))
  return Schema.asSchema(
    Schema.extend(Schema.extend(target, Schema.partial(Schema.typeSchema(fields))), Schema.Struct({ clear }))
  )
}

interface Options {
  readonly hasForm?: boolean
  /** Optional on create, but always there afterwards. */
  readonly kept?: ReadonlyArray<string>
  /** Set where a `contact_id` in an update says whose the record is. Otherwise it moves the record to that contact. */
  readonly staysWithContact?: boolean
  /** Set where an update keeps what it replaces as a former detail, unless it is a correction. */
  readonly keepsFormer?: boolean
  /** Fields that say which of a contact's records is meant. */
  readonly narrowedBy?: ReadonlyArray<string>
}

/** Tags and activity types concern nobody, and their services know them by name. */
const concernsPeople = ({ contactFields, link }: Outline) =>
  contactFields.length > 0 || link?.otherColumn === "contact_id"

/** Lets an operation's `id` be words, and adds the arguments that narrow the choice. */
const aimed = (target: Target, action: Operation): Operation => {
  const { kind, narrowedBy = [] } = target
  if (!concernsPeople(kind)) return action
  const { properties } = action.shape
  const narrowing = {
    ...shapeOf(Schema.Struct(contactFilter)).properties,
    ...Record.filter(kind.shape.properties, (_, name) => narrowedBy.includes(name))
  }
  return { ...action, target, shape: { ...action.shape, properties: { ...properties, ...narrowing, ...properties } } }
}

/** An action that edits one record, such as completing it. `fields` are its arguments beside the id. */
export const targetAction = <A, I, Service>(
  kind: Outline,
  service: Effect.Effect<Service, never, ToolServices>,
  fields: Schema.Schema<A, I>,
  act: (records: Service, args: A & { readonly id: string }) => Work,
  aim: Pick<Target, "needs" | "narrowedBy"> = {}
) =>
  aimed(
    { kind, ...aim },
    operation({
      access: "edit",
      input: Schema.asSchema(Schema.extend(Schema.Struct(idField), fields)),
      handler: (args) => Effect.flatMap(service, (records) => act(records, args))
    })
  )

export const recordActions = <A, I>(
  kind: Outline,
  service: Effect.Effect<RecordService<NoInfer<A>>, never, ToolServices>,
  fields: Schema.Schema<A, I>,
  { hasForm, kept, staysWithContact, keepsFormer, narrowedBy = [] }: Options = {}
) => {
  const JustId = Schema.Struct(idField)
  const target = { kind, narrowedBy }
  const isMovable = !staysWithContact && kind.contactFields.includes("contact_id")
  return {
    create: operation({
      access: "add",
      hasForm,
      input: fields,
      handler: (values) => Effect.flatMap(service, (records) => records.create(values))
    }),
    get: aimed(
      target,
      operation({
        access: "read",
        // Never cut, however long its text becomes as JSON: this is the way to read what other results have cut.
        resultLimit: Infinity,
        input: JustId,
        handler: ({ id }) => Effect.flatMap(service, (records) => records.get(id))
      })
    ),
    update: aimed(
      { ...target, changes: isMovable ? ["contact_id", ...narrowedBy] : narrowedBy },
      operation({
        access: "edit",
        input: keepsFormer
          ? changesOf(Schema.Struct({ ...idField, ...correctionField }), fields, kept)
          : changesOf(JustId, fields, kept),
        handler: (changes) => Effect.flatMap(service, (records) => records.update(changes.id, changes))
      })
    ),
    delete: aimed(
      { ...target, tellsTitle: true },
      operation({
        access: "edit",
        input: Schema.Struct({ ...idField, ...permanentField }),
        handler: Effect.fnUntraced(function* ({ id, permanent }) {
          if (permanent) return { success: true, id: (yield* (yield* Erasure).record(kind.name, id)).id }
          const records = yield* service
          const gone = yield* records.get(id)
          yield* records.remove(id)
          return { success: true, id: fieldOf(gone, "id") }
        })
      })
    ),
    restore: aimed(
      { ...target, isDeleted: true },
      operation({
        access: "add",
        input: JustId,
        handler: Effect.fnUntraced(function* ({ id }) {
          const records = yield* service
          yield* records.restore(id)
          // Time has passed in the trash, so the record is read once upkeep has seen it.
          yield* (yield* Transactions).settle
          return yield* records.get(id)
        })
      })
    )
  }
}

interface CardService<A> extends RecordService<A> {
  readonly list: (filter: ListOptions & { readonly contact_id?: ContactId }) => Work
}

/** The same actions under the names that the things on a contact's card use, and a list of them. */
export const cardActions = <A, I>(
  kind: Outline,
  service: Effect.Effect<CardService<NoInfer<A>>, never, ToolServices>,
  fields: Schema.Schema<A, I>,
  options?: Options
) => {
  const actions = recordActions(kind, service, fields, { staysWithContact: true, ...options })
  return {
    add: actions.create,
    get: actions.get,
    update: actions.update,
    remove: actions.delete,
    restore: actions.restore,
    list: operation({
      access: "read",
      input: Schema.Struct({ ...contactFilter, ...listFields }),
      handler: (filter) => Effect.flatMap(service, (records) => records.list(filter))
    })
  }
}
