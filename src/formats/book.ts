import * as Predicate from "effect/Predicate"
import { hash } from "node:crypto"
import type { Moment } from "../domain/dates/zones.ts"
import { type InvalidInput, quote } from "../domain/errors.ts"
import { Contact } from "../domain/records/contact.ts"
import { Note } from "../domain/records/note.ts"
import type { Image } from "../domain/records/photo.ts"
import { Tag } from "../domain/records/tag.ts"
import type { Kind } from "../domain/schema/kind.ts"
import { fold, splitText } from "../domain/text.ts"
import type { DateOrder } from "./dates.ts"
import { type AnyKind, fit, type Values, withRealBirthday } from "./fit.ts"
import { listIn } from "./json/values.ts"
import { OffHeapList } from "./off-heap-list.ts"
import { Remarks } from "./remarks.ts"

interface ReadOptions {
  readonly now: Moment
  /** For amounts that name none. */
  readonly currency: string
  readonly dateOrder?: DateOrder
  /** For text that is not Unicode and declares no charset. */
  readonly encoding?: string
}

/** Fills a book. It yields how far it is, from 0 to 1, whenever it may be paused, and returns its refusal, if any. */
export type Reading = Generator<number, InvalidInput | void>

/** What a short step yields before the first record. A step that yields 0 counts as a long one. */
export const JUST_BEGUN = Number.MIN_VALUE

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

export const digest = (text: string): string => hash("sha256", text, "base64url").slice(0, 22)

/** For a key that is held in memory, and whose length a file decides. */
export const shortKey = (key: string): string => (key.length > 100 ? digest(key) : key)

const NAMELESS = "It has no name, company, email or phone."

/** What a file holds, whatever its format. Every reader fills one, and the importer stores it. */
export class Book {
  format: "vcard" | "csv" | "xlsx" | "markdown" | "ldif" | "monica" | "mob" | "mob-1.0" = "csv"
  settings: Values | undefined
  size = 0
  /** The `ref` of the first contact who is the user. */
  me: string | undefined
  /** Which file of an archive is being read, from 1. */
  member = 0
  readonly #firstMembers = new Map<string, number>()
  readonly remarks = new Remarks()
  /** By the digests that the entries of photos have. */
  readonly images = new Map<string, Image>()
  readonly #lists = new Map<string, OffHeapList<Entry>>()
  readonly #occurrences = new Map<string, number>()

  constructor(readonly options: ReadOptions) {}

  /** The entries of a kind in the file's order. Those that others can refer to have their `ref` as a key. */
  listOf({ table }: AnyKind): OffHeapList<Entry> {
    const list = this.#lists.get(table) ?? new OffHeapList<Entry>()
    this.#lists.set(table, list)
    return list
  }

  /** All at once, which suits only the kinds of which there are few. */
  entriesOf(kind: AnyKind): Array<Entry> {
    const list = this.listOf(kind)
    return Array.from(list.places(), (place) => list.at(place))
  }

  add<A, I, Id>(kind: Kind<A, I, Id>, values: { [Field in keyof I]?: unknown } & Stamps, origin?: Origin): string {
    return this.addUnchecked(kind, values, origin)
  }

  /** For values whose field names come from the file. Returns the record's `ref`. */
  addUnchecked(kind: AnyKind, given: Values, origin: Origin = {}, fingerprint?: string): string {
    const entries = this.listOf(kind)
    const isContact = kind.table === Contact.table
    const { values, overflow, continuations } = fit(kind, given, this)
    const namesake = origin.ref === undefined ? undefined : entries.get(origin.ref)
    if (namesake) {
      this.remarks.warn(`The id ${quote(namesake.ref)} is used twice in ${kind.table}. References lead to the first.`)
      if (JSON.stringify(namesake.values) === JSON.stringify(values)) return namesake.ref
    }
    const ref = (namesake ? undefined : origin.ref) ?? `#${this.size}`
    const source = origin.source === undefined ? undefined : this.#distinct(`${kind.table} ${origin.source}`)
    const isFirstOfItsId = origin.mobId !== undefined && source === `${kind.table} ${origin.source}`
    const entry = { ref, source, mobId: isFirstOfItsId ? origin.mobId : undefined, values, fingerprint }
    entries.put(entry, isContact || ref === origin.ref ? ref : undefined)
    if (isContact && values.is_me === true) this.me ??= ref
    this.size++

    for (const more of continuations) this.addUnchecked(kind, more, { source: origin.source })
    for (const [field, text] of overflow) {
      const contact_id = isContact ? ref : (values.contact_id ?? listIn(values.participant_contact_ids)[0])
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
    return this.#isInEarlierMember(key)
      ? undefined
      : this.addUnchecked(Contact, withRealBirthday(named, this.remarks), origin, this.#distinct(key))
  }

  /** Lets go of what only the reading needed. */
  finish(): void {
    this.#occurrences.clear()
    this.#firstMembers.clear()
  }

  /** The `ref` of the tag with this name. */
  tag(name: string): string {
    const ref = `tag ${fold(name)}`
    return this.listOf(Tag).has(ref) ? ref : this.add(Tag, { name }, { ref })
  }

  /** Gives a tag to a contact who is already in the book. */
  tagContact(ref: string, name: string): void {
    const contacts = this.listOf(Contact)
    const entry = contacts.get(ref)
    if (entry === undefined) return
    const values = { ...entry.values, tag_ids: [...listIn(entry.values.tag_ids), this.tag(name)] }
    contacts.put({ ...entry, values, fingerprint: digest(`${entry.fingerprint} ${name}`) }, ref)
  }

  /** Google Takeout has a file for each label, and so the same card in several. */
  #isInEarlierMember(key: string): boolean {
    if (this.member > 0 && !this.#firstMembers.has(key)) this.#firstMembers.set(key, this.member)
    return (this.#firstMembers.get(key) ?? this.member) < this.member
  }

  /** Records within one file never merge, so a key that comes again is numbered. */
  #distinct(key: string): string {
    const short = shortKey(key)
    const earlier = this.#occurrences.get(short) ?? 0
    this.#occurrences.set(short, earlier + 1)
    return earlier === 0 ? key : `${key} #${earlier}`
  }
}
