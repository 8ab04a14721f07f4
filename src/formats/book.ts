import * as Predicate from "effect/Predicate"
import { createHash } from "node:crypto"
import type { Moment } from "../domain/dates/zones.ts"
import { type InvalidInput, quote } from "../domain/errors.ts"
import { Contact } from "../domain/records/contact.ts"
import { Note } from "../domain/records/note.ts"
import { Tag } from "../domain/records/tag.ts"
import type { Kind } from "../domain/schema/kind.ts"
import { fold, splitText } from "../domain/text.ts"
import type { DateOrder } from "./dates.ts"
import { type AnyKind, fit, type Values } from "./fit.ts"
import { listIn } from "./json/values.ts"
import { Remarks } from "./remarks.ts"

export interface ReadOptions {
  readonly now: Moment
  /** For amounts that name none. */
  readonly currency: string
  readonly dateOrder?: DateOrder
  /** For text that is not Unicode and declares no charset. */
  readonly encoding?: string
}

/** Fills a book. It yields how far it is, from 0 to 1, whenever it may be paused, and returns its refusal, if any. */
export type Reading = Generator<number, InvalidInput | void>

export interface Origin {
  /** What the file's other records call it. */
  readonly ref?: string
  /** Its lasting identity in the app that it came from. */
  readonly source?: string
  /** The id that it had in a Mob. */
  readonly mobId?: string
}

/** A record in Mob's field names, not yet validated. Where it refers to another, it holds that one's `ref`. */
export interface Entry extends Origin {
  readonly ref: string
  readonly values: Values
  /** A contact's. It is the same only when the same record is read again. */
  readonly fingerprint?: string
}

interface Stamps {
  readonly created_at?: string
  readonly updated_at?: string
}

export const digest = (text: string): string => createHash("sha256").update(text).digest("base64url").slice(0, 22)

export const NAMELESS = "It has no name, company, email or phone."

/** What a file holds, whatever its format. Every reader fills one, and the importer stores it. */
export class Book {
  format: "vcard" | "csv" | "xlsx" | "markdown" | "ldif" | "monica" | "mob" | "mob-1.0" = "csv"
  settings: Values | undefined
  size = 0
  /** Which file of an archive is being read, from 1. */
  member = 0
  readonly #firstMembers = new Map<string, number>()
  readonly remarks = new Remarks()
  readonly #entries = new Map<string, Map<string, Entry>>()
  readonly #occurrences = new Map<string, number>()

  constructor(readonly options: ReadOptions) {}

  entriesOf({ table }: AnyKind): Array<Entry> {
    return [...(this.#entries.get(table)?.values() ?? [])]
  }

  add<A, I, Id>(kind: Kind<A, I, Id>, values: { [Field in keyof I]?: unknown } & Stamps, origin?: Origin): string {
    return this.addUnchecked(kind, values, origin)
  }

  /** For values whose field names come from the file. Returns the record's `ref`. */
  addUnchecked(kind: AnyKind, given: Values, origin: Origin = {}, fingerprint?: string): string {
    const entries = this.#entries.get(kind.table) ?? new Map<string, Entry>()
    this.#entries.set(kind.table, entries)
    const { values, overflow, continuations } = fit(kind, given, this)
    const namesake = origin.ref === undefined ? undefined : entries.get(origin.ref)
    if (namesake) {
      this.remarks.warn(`The id ${quote(namesake.ref)} is used twice in ${kind.table}. References lead to the first.`)
      if (JSON.stringify(namesake.values) === JSON.stringify(values)) return namesake.ref
    }
    const ref = (namesake ? undefined : origin.ref) ?? `#${this.size}`
    const source = origin.source === undefined ? undefined : this.#distinct(`${kind.table} ${origin.source}`)
    const isFirstOfItsId = origin.mobId !== undefined && source === `${kind.table} ${origin.source}`
    entries.set(ref, { ref, source, mobId: isFirstOfItsId ? origin.mobId : undefined, values, fingerprint })
    this.size++

    for (const more of continuations) this.addUnchecked(kind, more, { source: origin.source })
    for (const [field, text] of overflow) {
      const contact_id =
        kind.table === Contact.table ? ref : (values.contact_id ?? listIn(values.participant_contact_ids)[0])
      const title = `Whole ${field} of the ${kind.name}`.replaceAll("_", " ")
      const outcome = contact_id === undefined ? "was cut short" : "was cut short, and is whole in a note"
      this.remarks.warn(`${quote(text)} is too long for ${field} and ${outcome}.`)
      if (contact_id !== undefined) {
        for (const body of splitText(text)) this.add(Note, { contact_id, title, body }, { source })
      }
    }
    return ref
  }

  /** `content` is all that the file says of them. Returns no `ref` for someone who cannot be named. */
  addContact(position: number, given: Values, origin: Origin, content = JSON.stringify(given)): string | undefined {
    const naming = ["first_name", "last_name", "middle_name", "nickname", "company"].find((field) => {
      const name = given[field]
      return Predicate.isNumber(name) || (Predicate.isString(name) && name.trim() !== "")
    })
    if (naming === undefined) return void this.remarks.skip(position, NAMELESS)
    const moved = naming === "last_name" || naming === "middle_name" ? { [naming]: undefined } : {}
    const named = naming === "first_name" ? given : { ...given, ...moved, first_name: given[naming] }
    const key = digest(`${origin.source} ${content}`)
    return this.#isInEarlierMember(key) ? undefined : this.addUnchecked(Contact, named, origin, this.#distinct(key))
  }

  /** The `ref` of the tag with this name. */
  tag(name: string): string {
    const ref = `tag ${fold(name)}`
    return this.#entries.get(Tag.table)?.has(ref) ? ref : this.add(Tag, { name }, { ref })
  }

  /** Gives a tag to a contact who is already in the book. */
  tagContact(ref: string, name: string): void {
    const contacts = this.#entries.get(Contact.table)
    const entry = contacts?.get(ref)
    if (entry === undefined) return
    const values = { ...entry.values, tag_ids: [...listIn(entry.values.tag_ids), this.tag(name)] }
    contacts?.set(ref, { ...entry, values, fingerprint: digest(`${entry.fingerprint} ${name}`) })
  }

  /** Google Takeout has a file for each label, and so the same card in several. */
  #isInEarlierMember(key: string): boolean {
    if (this.member > 0 && !this.#firstMembers.has(key)) this.#firstMembers.set(key, this.member)
    return (this.#firstMembers.get(key) ?? this.member) < this.member
  }

  /** Records within one file never merge, so a key that comes again is numbered. */
  #distinct(key: string): string {
    const earlier = this.#occurrences.get(key) ?? 0
    this.#occurrences.set(key, earlier + 1)
    return earlier === 0 ? key : `${key} #${earlier}`
  }
}
