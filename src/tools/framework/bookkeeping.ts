import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"

const STAMPS = ["created_at", "updated_at"]
const OWNER = ["contact_id", "contact_name"]

const briefly = (value: unknown, ownerId: string | undefined): unknown => {
  if (Array.isArray(value)) return value.map((item) => briefly(item, ownerId))
  return Predicate.isRecord(value) ? withoutBookkeeping(value, ownerId) : value
}

/**
 * A result without the bookkeeping that a model would read for nothing: when each record was made and changed,
 * and that it is `ownerId`'s. A note keeps `created_at`, which is its only date.
 */
export const withoutBookkeeping = (result: object, ownerId?: string): object => {
  const record: Record<string, unknown> = { ...result }
  const isOwners = ownerId !== undefined && record.contact_id === ownerId
  const leftOut = [...("body" in record ? ["updated_at"] : STAMPS), ...(isOwners ? OWNER : [])]
  return Record.map(
    Record.filter(record, (_, name) => !leftOut.includes(name)),
    (value) => briefly(value, ownerId)
  )
}
