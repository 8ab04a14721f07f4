import * as Arr from "effect/Array"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import * as Schema from "effect/Schema"
import { type Cells, idsIn, type KeptEdit, linksWithout } from "../../../domain/history/edit.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { FormerDetail } from "../../../domain/records/former-detail.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { referencesOf } from "../../../domain/records/references.ts"
import { ContactId } from "../../../domain/schema/fields.ts"
import { nounOf } from "../../../domain/schema/kind.ts"
import { inChunks } from "../../chunks.ts"
import { currentInstant } from "../../clock.ts"
import { CrmDatabase } from "../../database.ts"
import { type AnyRecord, anyTable, type AnyTable, referencesTo } from "../store/any-table.ts"
import { Journal } from "../store/journal.ts"
import { contactRepointer } from "../store/references.ts"
import { type Place, undoRuleFor } from "./rules.ts"

/** An edit cannot be reversed, because of what has since become of the record `culprit`. */
export class Blocked extends Data.TaggedError("Blocked")<{ readonly problem: string; readonly culprit: string }> {}

const placeTaken = (kind: string, { id }: AnyRecord) =>
  new Blocked({
    problem: `the ${nounOf(kind)} with the id ${id} has since taken the place of one that would come back`,
    culprit: id
  })

const asContactId = Schema.decodeUnknownSync(ContactId)

const withoutNulls = (cells: Cells): Cells => Record.map(cells, (cell) => cell ?? undefined)

/** Makes the opposite of each edit, in the order given. Edits in reverse pass only through states that once were valid. */
export const reverser = Effect.gen(function* () {
  const { sql } = yield* CrmDatabase
  const journal = yield* Journal
  const tableNamed = yield* anyTable
  const repoint = yield* contactRepointer

  const rivalAt = (table: AnyTable, id: string, place: Place | undefined) =>
    place === undefined ? Effect.succeed(undefined) : table.rivalAt(id, place)

  const ensureUnique = Effect.fnUntraced(function* (table: AnyTable, record: AnyRecord) {
    const rival = yield* rivalAt(table, record.id, undoRuleFor(table.kind.name).unique?.(record))
    if (rival) return yield* placeTaken(table.kind.name, rival)
  })

  /** Since the edit, a contact may have been merged into another, and a tag or a type erased. */
  const withLiveReferences = Effect.fnUntraced(function* ({ kind }: AnyTable, cells: Cells) {
    const mended = { ...cells }
    for (const { field, target, by } of referencesOf(kind)) {
      if (by !== "id" || cells[field] === undefined) continue
      const ids = idsIn(cells[field])
      const found = new Map((yield* (yield* tableNamed(target)).findAll(ids)).map(({ id }) => [id, id]))
      if (target === Contact.name && found.size < ids.length) {
        const aliases = yield* (yield* tableNamed(ContactAlias.name)).findAll(ids.filter((id) => !found.has(id)))
        for (const { id, contact_id } of aliases) found.set(id, String(contact_id))
      }
      const live = ids.flatMap((id) => found.get(id) ?? [])
      mended[field] = Array.isArray(cells[field]) ? live : live[0]
    }
    return mended
  })

  const hasOwners = ({ kind, ownerFields }: AnyTable, record: Cells) =>
    ownerFields.every((field) => record[field] !== undefined || !kind.shape.required.includes(field))

  /** A record must still concern someone, and nobody is their own friend or introducer. */
  const ensurePeople = Effect.fnUntraced(function* ({ kind }: AnyTable, record: AnyRecord, wanted: Cells) {
    const { name, link, contactFields, shape } = kind
    const isForPeople = link?.otherColumn === "contact_id" && shape.required.includes(link.field)
    if (isForPeople && link.field in wanted && idsIn(record[link.field]).length === 0)
      return yield* new Blocked({ problem: `the ${nounOf(name)} would be left with nobody`, culprit: record.id })
    const people = [record.id, ...contactFields.flatMap((field) => idsIn(record[field]))]
    const [merged] = contactFields.flatMap((field) => (wanted[field] === record[field] ? [] : idsIn(wanted[field])))
    if (merged !== undefined && new Set(people).size < people.length)
      return yield* new Blocked({ problem: "two of the people in it have been merged since", culprit: merged })
  })

  const put = Effect.fnUntraced(function* (table: AnyTable, id: string, current: AnyRecord | undefined, cells: Cells) {
    const record = { ...current, ...(yield* withLiveReferences(table, cells)), id }
    if (!hasOwners(table, record)) return
    yield* ensurePeople(table, record, cells)
    yield* ensureUnique(table, record)
    yield* current ? table.save(current, record) : table.revive(record)
  })

  const isInUse = (kind: string, record: AnyRecord) =>
    Effect.exists(referencesTo(kind), (reference) =>
      Effect.flatMap(tableNamed(reference.kind), ({ selectVisible, mentions }) =>
        Effect.map(
          selectVisible({ where: [mentions(reference.field, record[reference.by])], limit: 1 }),
          Arr.isNonEmptyReadonlyArray
        )
      )
    )

  /** What was trashed or raised for a contact while a merge was undone goes where the rest of them goes. */
  const mergeAgain = Effect.fnUntraced(function* (id: string, steps: ReadonlyArray<KeptEdit>) {
    const survivor = steps.find((step) => step.kind === ContactAlias.name && step.id === id)?.before.contact_id
    const notifications = yield* tableNamed(Notification.name)
    const raised = yield* notifications.select({ where: [sql`r.source_id = ${id} AND r.contact_id = ${id}`] })
    yield* journal.by("upkeep", notifications.purge(raised))
    yield* repoint(asContactId(id), survivor === undefined ? undefined : asContactId(survivor))
  })

  const reverse = Effect.fnUntraced(function* (edit: KeptEdit, steps: ReadonlyArray<KeptEdit>, deleted_at: string) {
    const { kind, id, action, before } = edit
    const table = yield* tableNamed(kind)
    const rule = undoRuleFor(kind)
    const current = yield* table.find(id)
    if (action === "purge")
      return yield* put(table, id, current, { ...Record.map(current ?? {}, () => undefined), ...before })
    if (current === undefined) return
    if (action === "update") {
      const link = table.kind.link?.field
      const links = link !== undefined && link in before ? { [link]: linksWithout(edit, link, current[link]) } : {}
      return yield* put(table, id, current, { ...withoutNulls(before), ...links })
    }
    if (kind !== Contact.name && rule.isShared?.(current) && (yield* isInUse(kind, current))) return
    if (action === "revive" && kind === Contact.name) yield* mergeAgain(id, steps)
    if (action === "revive" || rule.hasNoTrash || rule.isByproduct?.(current)) return yield* table.purge([current])
    if (current.deleted_at === undefined) yield* table.save(current, { ...rule.whenTrashed, deleted_at })
  })

  const ensureExclusive = Effect.fnUntraced(function* ({ kind, id }: KeptEdit, reversed: ReadonlySet<string>) {
    const { exclusive, makeWay } = undoRuleFor(kind)
    if (exclusive === undefined) return
    const table = yield* tableNamed(kind)
    const record = yield* table.find(id)
    const rival = record && (yield* rivalAt(table, id, exclusive(record)))
    if (record === undefined || rival === undefined) return
    if (makeWay) yield* table.save(record, makeWay)
    else if (!reversed.has(rival.id)) return yield* placeTaken(kind, rival)
  })

  /** An old number or address goes back with the one that replaced it, to whoever has that again. */
  const returnFormerDetails = Effect.fnUntraced(function* (moves: ReadonlyArray<KeptEdit>) {
    const details = yield* tableNamed(FormerDetail.name)
    for (const detail of yield* details.select({ where: [sql`r.source_id IN ${sql.in(moves.map(({ id }) => id))}`] })) {
      for (const { kind, id } of moves.filter((move) => move.id === detail.source_id)) {
        const source = yield* (yield* tableNamed(kind)).find(id)
        if (source) yield* details.save(detail, { contact_id: source.contact_id })
      }
    }
  })

  /** With `pass`, an edit that is blocked stays as it is. */
  return Effect.fnUntraced(function* (steps: ReadonlyArray<KeptEdit>, onObstacle: "refuse" | "pass") {
    // One instant for all, by which an importer knows what an undone import left in the trash.
    const now = yield* currentInstant
    const attempt = (work: Effect.Effect<void, Blocked>) => (onObstacle === "pass" ? Effect.ignore(work) : work)
    const step = (edit: KeptEdit) =>
      edit.isUpkeep
        ? Effect.ignore(journal.by("upkeep", reverse(edit, steps, now)))
        : attempt(reverse(edit, steps, now))
    yield* inChunks(steps, Effect.forEach(step))
    const restorations = steps.filter(({ action }) => action === "update" || action === "purge")
    yield* inChunks(
      restorations.filter(({ before }) => "contact_id" in before),
      returnFormerDetails
    )
    const reversed = new Set(restorations.length === 0 ? [] : steps.map(({ id }) => id))
    yield* inChunks(
      restorations,
      Effect.forEach((edit) => attempt(ensureExclusive(edit, reversed)))
    )
  })
})
