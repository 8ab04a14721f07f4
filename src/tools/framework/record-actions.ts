/** The actions that every kind of record has, for `*_manage` tools to spread into their own. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidInput, type MobError } from "../../domain/errors.ts"
import { correctionField } from "../../domain/records/former-detail.ts"
import { ContactId, hinted, Label, listOf, stringThat } from "../../domain/schema/fields.ts"
import type { Changes, Outline } from "../../domain/schema/kind.ts"
import { type ListOptions, pagingFields, trashFields } from "../../domain/schema/paging.ts"
import { shapeOf } from "../../domain/schema/shape.ts"
import { Erasure } from "../../services/crm/history/erasure.ts"
import { fieldOf } from "../../services/crm/store/rows.ts"
import { Transactions } from "../../services/crm/store/transactions.ts"
import { type Access, operation, type ToolServices } from "./tool.ts"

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

/** An action on one record takes its id. Models often add whose it is, and then that must be true. */
export const Target = Schema.Struct({ id: Label, ...contactFilter })
const JustId = Target.pick("id")

const Corrected = Schema.Struct({ ...JustId.fields, ...correctionField })

export const permanentField = { permanent: Schema.optional(hinted(Schema.Boolean, "Erase for good; no undo")) }

const checkOwner = (record: object, args: object) => {
  const contactId = fieldOf(args, "contact_id")
  return contactId === undefined || contactId === fieldOf(record, "contact_id")
    ? Effect.succeed(record)
    : Effect.fail(
        new InvalidInput({
          message: "id names a record that is not contact_id's. Check the id, or leave contact_id out."
        })
      )
}

/** An update's arguments: `target`, each of `fields` optional and without its default, and `clear` for erasing. */
export const changesOf = <T, TI, A, I>(
  target: Schema.Schema<T, TI>,
  fields: Schema.Schema<A, I>,
  kept: ReadonlyArray<string> = []
) => {
  const { properties, required } = shapeOf(Schema.typeSchema(fields))
  const erasable = Object.keys(properties).filter((name) => !required.includes(name) && !kept.includes(name))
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
}

/** An action that answers with the record it acted on. A failed check of its owner rolls the action back. */
export const targetAction = <A extends { readonly id: string }, I, Service>(
  access: Access,
  service: Effect.Effect<Service, never, ToolServices>,
  input: Schema.Schema<A, I>,
  act: (records: Service, args: A) => Work
) =>
  operation({
    access,
    input,
    handler: (args) =>
      Effect.flatMap(service, (records) => Effect.flatMap(act(records, args), (record) => checkOwner(record, args)))
  })

export const recordActions = <A, I>(
  kind: Outline,
  service: Effect.Effect<RecordService<NoInfer<A>>, never, ToolServices>,
  fields: Schema.Schema<A, I>,
  { hasForm, kept, staysWithContact, keepsFormer }: Options = {}
) => {
  const hasOwner = "contact_id" in shapeOf(fields).properties
  const onTarget = (access: Access, act: (records: RecordService<A>, args: { readonly id: string }) => Work) =>
    hasOwner ? targetAction(access, service, Target, act) : targetAction(access, service, JustId, act)
  const Removal = Schema.Struct({ ...Target.fields, ...permanentField })
  const remove = Effect.fnUntraced(function* ({ id, permanent, ...whose }: typeof Removal.Type) {
    const records = yield* service
    const gone = yield* permanent
      ? (yield* Erasure).record(kind.name, id)
      : Effect.zipLeft(records.get(id), records.remove(id))
    return { success: true, id: fieldOf(yield* checkOwner(gone, whose), "id") }
  })
  return {
    create: operation({
      access: "add",
      hasForm,
      input: fields,
      handler: (values) => Effect.flatMap(service, (records) => records.create(values))
    }),
    // Never cut, however long its text becomes as JSON: this is the way to read what other results have cut.
    get: { ...onTarget("read", (records, { id }) => records.get(id)), resultLimit: Infinity },
    update: operation({
      access: "edit",
      input: keepsFormer ? changesOf(Corrected, fields, kept) : changesOf(JustId, fields, kept),
      handler: Effect.fnUntraced(function* (changes) {
        const records = yield* service
        if (staysWithContact) yield* checkOwner(yield* records.get(changes.id), changes)
        return yield* records.update(changes.id, changes)
      })
    }),
    delete: hasOwner
      ? operation({ access: "edit", input: Removal, handler: remove })
      : operation({ access: "edit", input: Removal.omit("contact_id"), handler: remove }),
    // Time has passed in the trash, so the record is read once upkeep has seen it.
    restore: onTarget("add", (records, { id }) =>
      Effect.flatMap(Transactions, ({ write }) => Effect.zipRight(write(records.restore(id)), records.get(id)))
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
