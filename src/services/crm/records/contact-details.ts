import * as Effect from "effect/Effect"
import { InvalidInput } from "../../../domain/errors.ts"
import { isSameMethod } from "../../../domain/identity/methods.ts"
import { Address, ADDRESS_PARTS, type AddressFields } from "../../../domain/records/address.ts"
import { ContactMethod, type ContactMethodFields } from "../../../domain/records/contact-method.ts"
import { CustomField } from "../../../domain/records/custom-field.ts"
import { type Correction, isReplaced } from "../../../domain/records/former-detail.ts"
import { Pet } from "../../../domain/records/pet.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes, Kind, Shown } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { storeOf } from "../store/store.ts"
import { FormerDetails } from "./former-details.ts"

type Method = typeof ContactMethodFields.Type
type Place = typeof AddressFields.Type

interface Detail {
  readonly contact_id: ContactId
  readonly is_primary?: boolean
}

interface DetailRules<A> {
  /** Names the records among which only one may be primary. */
  readonly groupOf?: (record: A) => string
  /** What an update leaves as a former detail. */
  readonly replaced?: (before: A, after: A) => { readonly field: string; readonly value: string } | undefined
}

const replacedMethod = (before: Method, after: Method) =>
  isSameMethod(before, { ...after, type: before.type, label: before.label })
    ? undefined
    : { field: before.type, value: before.value }

/** Adding a street to a city says more of the same place. */
const replacedPlace = (before: Place, after: Place) =>
  ADDRESS_PARTS.some((part) => isReplaced(before[part], after[part]))
    ? { field: "address", value: ADDRESS_PARTS.flatMap((part) => before[part] ?? []).join(", ") }
    : undefined

const detailStoreOf = <A extends Detail, I, Id extends string>(
  kind: Kind<A, I, Id>,
  { groupOf = () => "", replaced }: DetailRules<A> = {}
) =>
  Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const store = yield* storeOf(kind)
    const formerDetails = yield* FormerDetails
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
      update: Effect.fnUntraced(function* (id: string, changes: Changes<A> & Correction) {
        const before = yield* store.get(id)
        const after = yield* store.update(id, changes)
        yield* demoteOthers(after)
        const former = changes.is_correction ? undefined : replaced?.(before, after)
        if (former) yield* formerDetails.keep({ ...former, contact_id: after.contact_id, source_id: id })
        const regained = changes.is_correction ? replaced?.(after, before) : undefined
        if (regained) yield* formerDetails.withdraw({ ...regained, contact_id: after.contact_id })
        return after
      }),
      restore: (id: string) => Effect.flatMap(store.restore(id), defer)
    }
  })

/** What is on a contact's card: ways to reach them, addresses, custom fields and pets. */
export class ContactDetails extends Effect.Service<ContactDetails>()("ContactDetails", {
  effect: Effect.gen(function* () {
    const addresses = yield* detailStoreOf(Address, { replaced: replacedPlace })
    const emptyAddress = () =>
      new InvalidInput({ message: `An address needs at least one of: ${ADDRESS_PARTS.join(", ")}.` })
    return {
      methods: yield* detailStoreOf(ContactMethod, { groupOf: ({ type }) => type, replaced: replacedMethod }),
      customFields: yield* detailStoreOf(CustomField),
      pets: yield* detailStoreOf(Pet),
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
