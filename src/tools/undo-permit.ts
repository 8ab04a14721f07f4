/** An undo is no way round a hidden tool: it takes back only what some tool on offer could have done. */
import * as Effect from "effect/Effect"
import { Forbidden } from "../domain/errors.ts"
import type { KeptEdit } from "../domain/history/edit.ts"
import { Admission } from "./framework/admission.ts"

const CARD_WRITERS = ["contact_update", "contact_create", "batch_create_contacts"]

/** For the kinds that are not written by their own `_manage` tool alone. */
const WRITERS: Partial<Record<string, ReadonlyArray<string>>> = {
  activity: ["activity_manage", "batch_create_activities"],
  address: ["address_manage", "contact_update"],
  contact_alias: ["contact_merge"],
  contact_method: ["contact_method_manage", "contact_update"],
  distinct_pair: ["contact_update"],
  food_preferences: ["food_preferences_upsert"],
  former_detail: ["contact_update"],
  import: ["data_import"],
  note: ["note_manage", ...CARD_WRITERS],
  notification: ["notification_create"],
  photo: ["contact_update"],
  relationship: ["relationship_manage", ...CARD_WRITERS],
  relationship_type: ["relationship_manage"],
  tag: ["tag_manage", "batch_tag_contacts", ...CARD_WRITERS]
}

const writersOf = ({ kind, action, after }: KeptEdit): ReadonlyArray<string> => {
  if (kind !== "contact") return WRITERS[kind] ?? [`${kind}_manage`]
  if (action === "create") return ["contact_create", "batch_create_contacts"]
  if ("deleted_at" in after) return ["contact_delete", "contact_restore"]
  return Object.keys(after).join() === "tag_ids"
    ? ["tag_manage", "batch_tag_contacts", "contact_update"]
    : ["contact_update"]
}

export const permitUndoing = Effect.fnUntraced(function* (deeds: ReadonlyArray<KeptEdit>) {
  const offered = new Set((yield* Admission).tools.map(({ name }) => name))
  const hidden = deeds.map(writersOf).find((writers) => !writers.some((name) => offered.has(name)))
  if (hidden)
    return yield* new Forbidden({
      message: `Nothing was undone: that change needs ${hidden[0]}, which is turned off here.`
    })
})
