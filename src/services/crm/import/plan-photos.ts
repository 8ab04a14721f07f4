import * as Effect from "effect/Effect"
import { Contact } from "../../../domain/records/contact.ts"
import { Photo } from "../../../domain/records/photo.ts"
import type { StoredOf } from "../../../domain/schema/kind.ts"
import type { Entry } from "../../../formats/book.ts"
import { CrmDatabase } from "../../database.ts"
import { imageStore } from "../store/images.ts"
import { tableOf } from "../store/table.ts"
import { drafterOf } from "./drafting.ts"
import type { Plan } from "./plan.ts"
import { recogniserOf } from "./recognition.ts"

type Held = StoredOf<typeof Photo>

/** A photo fills a gap, even on a card that was imported before without it. One that the user has removed stays so. */
export const planPhotos = Effect.fnUntraced(function* (plan: Plan) {
  const { sql } = yield* CrmDatabase
  const { remarks, images } = plan.book
  const table = yield* tableOf(Photo)
  const store = yield* imageStore
  const recognise = yield* recogniserOf(plan, Photo)
  const draft = drafterOf(plan, Photo)
  const byContact = new Map<string, Pick<Held, "id" | "digest">>()
  const hold = ({ contact_id, id, digest }: Held) => byContact.set(contact_id, { id, digest })

  yield* plan.inBatches(
    Photo,
    Effect.fnUntraced(function* (entries) {
      const known = yield* recognise(entries)
      const contactIds = entries.flatMap(({ values }) => plan.idOf(Contact, values.contact_id) ?? [])
      for (const photo of yield* table.select({ where: [sql.in("contact_id", contactIds)] })) hold(photo)

      /** A removed photo leaves no record in the trash, so its source is noted even where its id would tell. */
      const bind = (entry: Entry, id: string) => known.bind({ ...entry, mobId: undefined }, id)

      const planOne = (entry: Entry): Array<Held> => {
        const photo = draft(known.newIdFor(entry), { ...entry.values, deleted_at: undefined })
        if (photo === undefined) return []
        const held = byContact.get(photo.contact_id)
        if (held?.digest === photo.digest) bind(entry, held.id)
        else if (held) remarks.tally("Photos left out, because the contact has another")
        else if (known.wasImported(entry) && !plan.created.has(photo.contact_id))
          remarks.tally("Photos left out, because they were removed after an earlier import")
        else {
          bind(entry, photo.id)
          plan.touch([photo.contact_id])
          hold(photo)
          return [photo]
        }
        return []
      }

      const fresh = entries.flatMap(planOne)
      plan.write(() => store.put([...new Set(fresh.flatMap(({ digest }) => images.get(digest) ?? []))]))
      plan.write(() => table.insertAll(fresh))
    })
  )
})
