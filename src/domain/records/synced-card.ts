import * as Schema from "effect/Schema"
import { hash } from "node:crypto"
import { ContactId, Label, stringThat, Value } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { defineKind, type StoredOf } from "../schema/kind.ts"
import { withTraits } from "../schema/shape.ts"

/** The most that a device may send as one card. Nearly all of it is for the photo. */
export const MOST_CARD_BYTES = 10 * 1024 * 1024

/** A group names its members with or without this prefix, and in either case. */
export const bareUid = (uid: string): string => uid.replace(/^urn:uuid:/i, "").toLowerCase()

/** A device chooses the length of names and UIDs, so indexes hold their digests. */
const keyOf = (text: string) => hash("sha256", text, "base64url").slice(0, 22)

export const uidKey = (uid: string): string => keyOf(bareUid(uid))

/** A part of a URL with its escapes undone, a character for each byte. It cannot fail, as `decodeURIComponent` can. */
export const unescapedBytes = (part: string): string =>
  part.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))

/** The same for every spelling of a file name in a URL. */
export const fileKey = (fileName: string): string => keyOf(unescapedBytes(fileName))

export const isFileName = (text: string): boolean => /^[!-~]+$/.test(text) && !/[/?#]|^(\.|%2e){1,2}$/i.test(text)

/**
 * The vCard of a contact or a tag, as devices sync it. The records are the truth for what Mob understands of it, and its
 * text keeps all else. It is in the trash once another card has taken its place.
 */
export const SyncedCard = defineKind({
  name: "card",
  table: "cards",
  id: idOf("CardId"),
  fields: Schema.Struct({
    contact_id: Schema.optional(ContactId),
    tag_id: Schema.optional(Label),
    /** The one note that is the card's NOTE. */
    note_id: Schema.optional(Label),
    /** As the device spelled it in the URL. */
    file_name: stringThat(isFileName, "must be the last part of a URL"),
    uid: Value,
    /** Without the photo's data. */
    text: Schema.optional(withTraits(Schema.String, { limit: 2 * MOST_CARD_BYTES, isProse: true }))
  }),
  derive: ({ file_name, uid }) => ({ file_key: fileKey(file_name), uid_key: uidKey(uid) })
})
export type SyncedCard = StoredOf<typeof SyncedCard>
