import * as Effect from "effect/Effect"
import { InvalidInput } from "../../../domain/errors.ts"
import { Address, ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { CustomField } from "../../../domain/records/custom-field.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes, Kind, Shown } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { storeOf } from "../store/store.ts"

interface Detail {
  readonly contact_id: ContactId
  readonly is_primary?: boolean
}

/** `groupOf` names the records among which only one may be primary. */
const detailStoreOf = <A extends Detail, I, Id extends string>(
  kind: Kind<A, I, Id>,
  groupOf: (record: A) => string = () => ""
) =>
  Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const store = yield* storeOf(kind)
    const of = (contactId: ContactId) => store.select({ where: [sql`r.contact_id = ${contactId}`] })

    const primariesBeside = (record: Shown<A, Id>) =>
      Effect.map(record.is_primary ? of(record.contact_id) : Effect.succeed([]), (all) =>
        all.filter((other) => other.is_primary && other.id !== record.id && groupOf(other) === groupOf(record))
      )

    const demoteOthers = Effect.fnUntraced(function* (record: Shown<A, Id>) {
      for (const other of yield* primariesBeside(record)) yield* store.table.save(other, { is_primary: false })
    })

    /** For a record that comes back or is merged in: the primary that is already there stays so. */
    const defer = (record: Shown<A, Id>) =>
      Effect.flatMap(primariesBeside(record), (others) =>
        others.length > 0 ? store.save(record, { is_primary: false }) : Effect.succeed(record)
      )

    return {
      of,
      defer,
      get: store.get,
      list: (filter: ListOptions & { readonly contact_id?: ContactId }) =>
        store.list({ where: [store.having("contact_id", filter.contact_id)], orderBy: "r.id" }, filter),
      remove: store.remove,
      create: (values: I) => Effect.tap(store.create(values), demoteOthers),
      update: (id: string, changes: Changes<A>) => Effect.tap(store.update(id, changes), demoteOthers),
      restore: (id: string) => Effect.flatMap(store.restore(id), defer)
    }
  })

/** What is on a contact's card: ways to reach them, addresses and custom fields. */
export class ContactDetails extends Effect.Service<ContactDetails>()("ContactDetails", {
  effect: Effect.gen(function* () {
    const addresses = yield* detailStoreOf(Address)
    const emptyAddress = () =>
      new InvalidInput({ message: `An address needs at least one of: ${ADDRESS_PARTS.join(", ")}.` })
    return {
      methods: yield* detailStoreOf(ContactMethod, ({ type }) => type),
      customFields: yield* detailStoreOf(CustomField),
      addresses: {
        ...addresses,
        create: (values: Parameters<typeof addresses.create>[0]) =>
          values.label !== undefined || ADDRESS_PARTS.some((part) => values[part] !== undefined)
            ? addresses.create(values)
            : Effect.fail(emptyAddress())
      }
    }
  })
}) {}
