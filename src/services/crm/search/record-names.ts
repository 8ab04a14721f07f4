import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Order from "effect/Order"
import * as Predicate from "effect/Predicate"
import { AmbiguousRecord, type Candidate, InvalidInput, NotFound, quote } from "../../../domain/errors.ts"
import { idsIn } from "../../../domain/history/edit.ts"
import { Contact } from "../../../domain/records/contact.ts"
import {
  describeRecord,
  isOpenRecord,
  isWholeTitle,
  namingTerms,
  recordMatcher,
  textsOf
} from "../../../domain/records/naming.ts"
import { referencesOf } from "../../../domain/records/references.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import { recordTitle } from "../../../domain/records/titles.ts"
import { nounOf, type Outline } from "../../../domain/schema/kind.ts"
import type { Term } from "../../../domain/search/query.ts"
import { fold } from "../../../domain/text.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { type AnyRecord, anyTable, type AnyTable } from "../store/any-table.ts"
import { ListSearch } from "./list-search.ts"

const MOST_CANDIDATES = 20

/** How a call says which record it is about. */
interface RecordNaming {
  readonly kind: Outline
  /** An id, or words from the record. */
  readonly words: string | undefined
  /** Values that the record must have. `contact_id` is met by anyone whom it concerns. */
  readonly having: Readonly<Record<string, string>>
  /** A field that makes a record the better fit. */
  readonly needs?: string
  readonly isDeleted: boolean
}

const concerns = ({ link }: Outline, record: AnyRecord, contactId: string) =>
  [record.contact_id, link && record[link.field]].flatMap(idsIn).includes(contactId)

const contradicted = ({ kind, having }: RecordNaming, record: AnyRecord) =>
  Object.entries(having).find(([field, value]) =>
    field === "contact_id" ? !concerns(kind, record, value) : fold(String(record[field])) !== fold(value)
  )?.[0]

/** The two sides of a relationship are one record. */
const oneSideEach = (records: ReadonlyArray<AnyRecord>) => {
  const ids = new Set<unknown>(records.map(({ id }) => id))
  return records.filter(({ id, inverse_id }) => !ids.has(inverse_id) || id < String(inverse_id))
}

/** Among one person's reminders, "birthday" is the whole name of their birthday's. */
const calledBy = ({ having, words = "" }: RecordNaming, record: AnyRecord) =>
  record.is_auto_generated && having.contact_id !== undefined && isWholeTitle(words, "birthday")
    ? words
    : recordTitle(record)

const preferring = (records: ReadonlyArray<AnyRecord>, isBetter: (record: AnyRecord) => boolean) =>
  records.some(isBetter) ? records.filter(isBetter) : records

/** Finds the record that words from it, or its person alone, mean. It never guesses. */
export class RecordNames extends Effect.Service<RecordNames>()("RecordNames", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const search = yield* ListSearch
    const tableNamed = yield* anyTable

    /** For each record, the names of its people and of whatever else it refers to, such as its activity type. */
    const namesAround = Effect.fnUntraced(function* (kind: Outline, records: ReadonlyArray<AnyRecord>) {
      const references = referencesOf(kind).filter(({ by }) => by === "id")
      const names = new Map<string, string | undefined>()
      for (const { field, target } of references) {
        const ids = new Set(records.flatMap((record) => idsIn(record[field])))
        for (const other of yield* (yield* tableNamed(target)).findAll(ids)) names.set(other.id, recordTitle(other))
      }
      const namesIn = (record: AnyRecord, arePeople: boolean) =>
        references
          .filter(({ target }) => (target === Contact.name) === arePeople)
          .flatMap(({ field }) => idsIn(record[field]).flatMap((id) => names.get(id) ?? []))
      return (record: AnyRecord) => ({ people: namesIn(record, true), things: namesIn(record, false) })
    })

    const describe = Effect.fnUntraced(function* (kind: Outline, records: ReadonlyArray<AnyRecord>) {
      const around = yield* namesAround(kind, records)
      return records.map((record): Candidate => describeRecord(record, around(record).people))
    })

    /** The records that could fit, found without reading all of a kind where the index or a contact narrows them. */
    const shortlist = Effect.fnUntraced(function* (table: AnyTable, naming: RecordNaming, terms: ReadonlyArray<Term>) {
      const { kind, having, isDeleted } = naming
      const fields = [kind.contactFields.includes("contact_id") && "contact_id", kind.link?.field].filter(
        Predicate.isString
      )
      const theirs =
        having.contact_id !== undefined && sql.or(fields.map((field) => table.mentions(field, having.contact_id)))
      if (isDeleted) return yield* table.select({ where: [theirs, "r.deleted_at IS NOT NULL"] })
      // Birthdays' reminders are not in the index.
      const mayBeBirthday = kind.name === Reminder.name && terms.some(({ word }) => word.startsWith("birthday"))
      const ids = theirs || mayBeBirthday ? undefined : yield* search.recordIds(kind.name, terms)
      return yield* ids ? table.findAll(ids) : table.selectVisible({ where: [theirs] })
    })

    const fitting = Effect.fnUntraced(function* (
      kind: Outline,
      records: ReadonlyArray<AnyRecord>,
      terms: ReadonlyArray<Term>
    ) {
      const around = yield* namesAround(kind, records)
      const matches = recordMatcher(terms)
      const fits = (record: AnyRecord) => {
        const { people, things } = around(record)
        return matches([...textsOf(kind, record), ...things], people)
      }
      return Arr.flatten(yield* inChunks(records, (chunk) => Effect.sync(() => chunk.filter(fits))))
    })

    const candidates = (kind: Outline, records: ReadonlyArray<AnyRecord>) =>
      describe(
        kind,
        Arr.sortWith(records.toReversed(), isOpenRecord, Order.reverse(Order.boolean)).slice(0, MOST_CANDIDATES)
      )

    /** Deleting "Call the bank" must not hand its name to "Call the bank again", unless that is added afterwards. */
    const isOutranked = Effect.fnUntraced(function* (table: AnyTable, naming: RecordNaming, best: AnyRecord) {
      const { words, isDeleted } = naming
      if (words === undefined || isDeleted || isWholeTitle(words, recordTitle(best))) return false
      const isMeant = (record: AnyRecord) => isWholeTitle(words, recordTitle(record)) && !contradicted(naming, record)
      return (yield* table.select({ where: [sql`r.deleted_at >= ${String(best.created_at)}`] })).some(isMeant)
    })

    const byWords = Effect.fnUntraced(function* (table: AnyTable, naming: RecordNaming) {
      const { kind, words, having, needs, isDeleted } = naming
      const noun = `${isDeleted ? "deleted " : ""}${nounOf(kind.name)}`
      const terms = namingTerms(words ?? "")
      if (words !== undefined && terms.length === 0) {
        return yield* new NotFound({
          message: `No ${noun} has the id ${quote(words)}. Send an id from a list, a search or contact_get, or whole words from the record.`
        })
      }
      const possible = (yield* shortlist(table, naming, terms)).filter((record) => !contradicted(naming, record))
      const fits =
        words === undefined
          ? possible.filter((record) => isDeleted || isOpenRecord(record))
          : yield* fitting(kind, possible, terms)
      const usable = preferring(
        preferring(fits, isOpenRecord),
        (record) => needs === undefined || record[needs] !== undefined
      )
      const best = oneSideEach(preferring(usable, (record) => isWholeTitle(words ?? "", calledBy(naming, record))))
      const subject = words === undefined ? "contact_id with no id" : `id ${quote(words)}`
      if (best[0] === undefined) {
        const near = yield* candidates(kind, having.contact_id === undefined ? [] : possible)
        const remedy =
          near.length > 0 ? "If one of the candidates is meant, send its id." : "Look for it with global_search."
        return yield* new NotFound({
          message: `${subject} fits no ${words === undefined && !isDeleted ? "open " : ""}${noun}. ${remedy}`,
          candidates: near
        })
      }
      const found = yield* candidates(kind, best)
      if (best.length === 1 && (yield* isOutranked(table, naming, best[0]))) {
        return yield* new NotFound({
          message: `${subject} best fits a deleted ${noun}. If the candidate is meant, send its id.`,
          candidates: found
        })
      }
      if (found[0] && best.length === 1) return found[0]
      return yield* new AmbiguousRecord({
        message: `${subject} fits ${best.length} of the kind ${noun}. Ask the user which, and send that id.`,
        candidates: found
      })
    })

    return {
      /** Whether the words are a record's real id. */
      isId: (kind: Outline, words: string) =>
        Effect.map(
          Effect.flatMap(tableNamed(kind.name), ({ find }) => find(words)),
          Predicate.isNotUndefined
        ),

      /** The id, and what the record is called if it was not named by its id. */
      resolve: Effect.fnUntraced(function* (naming: RecordNaming) {
        const table = yield* tableNamed(naming.kind.name)
        const record = naming.words === undefined ? undefined : yield* table.find(naming.words)
        if (record === undefined) return yield* byWords(table, naming)
        const field = contradicted(naming, record)
        if (field === undefined) return { id: record.id, name: undefined }
        const problem = field === "contact_id" ? "is not contact_id's" : `has another ${field}`
        return yield* new InvalidInput({
          message: `id names a record that ${problem}. Check the id, or leave ${field} out.`
        })
      })
    }
  })
}) {}
