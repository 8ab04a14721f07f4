import * as Effect from "effect/Effect"
import { Contact, ContactFields, nameOf } from "../../../domain/records/contact.ts"
import { fold } from "../../../domain/text.ts"
import { Owner } from "../people/owner.ts"
import { fieldOf } from "../store/rows.ts"
import { tableOf } from "../store/table.ts"

const ALWAYS_SET = ["first_name", "last_name", "status", "is_favorite"]

/** The user's own card, if there is one. It is blank while it says no more than their account does. */
export const ownCard = Effect.gen(function* () {
  const [card] = yield* (yield* tableOf(Contact)).select({ where: ["r.is_me = 1"] })
  const owner = yield* Owner
  const isBlank =
    card !== undefined &&
    card.deleted_at === undefined &&
    fold(nameOf(card)) === fold(owner.name) &&
    Object.keys(ContactFields.fields).every((field) => ALWAYS_SET.includes(field) || fieldOf(card, field) === undefined)
  return { card, isBlank }
})
