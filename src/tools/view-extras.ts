/** What each view needs beside its tool's result. The parameters' types hold the results to what the views read. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { ThumbnailSize } from "../domain/records/photo.ts"
import { spokenType } from "../domain/records/relationship.ts"
import { ContactId } from "../domain/schema/fields.ts"
import { MOST_PER_PAGE } from "../domain/schema/paging.ts"
import type { Results } from "../domain/views.ts"
import { Photos } from "../services/crm/records/photos.ts"
import { RelationshipTypes } from "../services/crm/records/relationship-types.ts"
import { Reminders } from "../services/crm/records/reminders.ts"
import { Agenda } from "../services/crm/reports/agenda.ts"
import { ContactList } from "../services/crm/reports/contact-list.ts"
import { Glance } from "../services/crm/reports/glance.ts"
import { Timeline } from "../services/crm/reports/timeline.ts"
import { forView } from "./framework/viewer.ts"

const MOST_COMING = 6
const MOST_OF_TIMELINE = 8
const SHOWN_ELSEWHERE = ["note", "reminder", "gift", "relationship", "contact_created"] as const
/** More faces than this come smaller, so that a result stays light. */
const MOST_SHARP_FACES = 50

const asContactId = Schema.decodeSync(ContactId)

const facesOf = (ids: ReadonlyArray<string>, size: ThumbnailSize = ids.length > MOST_SHARP_FACES ? "speck" : "face") =>
  Effect.flatMap(Photos, ({ thumbnails }) => Effect.map(thumbnails(ids, size), (uris) => Object.fromEntries(uris)))

export const personExtras = forView(
  Effect.fnUntraced(function* (person: Results["contact_get"]) {
    const contact_id = asContactId(person.id)
    const glance = yield* (yield* Glance).atPerson(contact_id)
    const year = yield* (yield* Agenda).list({ contact_id, days_ahead: 366, per_page: MOST_PER_PAGE })
    return {
      ...glance,
      coming: Arr.dedupeWith(year.data, (a, b) => a.id === b.id).slice(0, MOST_COMING),
      timeline: yield* (yield* Timeline).list({ contact_id, except: SHOWN_ELSEWHERE, per_page: MOST_OF_TIMELINE }),
      faces: { ...(yield* facesOf(glance.ties.map(({ id }) => id))), ...(yield* facesOf([contact_id], "portrait")) }
    }
  })
)

export const agendaExtras = forView(
  Effect.fnUntraced(function* ({ data }: Results["agenda"]) {
    const ids = new Set(data.flatMap(({ type, id }) => (type === "reminder" ? [id] : [])))
    const reminders = yield* Effect.forEach(ids, (yield* Reminders).get)
    return {
      turns: Object.fromEntries(reminders.map(({ id, reminder_date }) => [id, reminder_date])),
      faces: yield* facesOf(data.flatMap(({ contact_id }) => contact_id ?? []))
    }
  })
)

export const mapExtras = forView(
  Effect.fnUntraced(function* ({ nodes, edges }: Results["relationship_map"]) {
    const ids = nodes.map(({ id }) => id)
    const used = new Set(edges.map(({ type }) => type))
    const roles = (yield* (yield* RelationshipTypes).all)
      .filter(({ name }) => used.has(name))
      .map(({ name, inverse_type }) => ({ type: name, role: spokenType(name), inverse: spokenType(inverse_type) }))
    return { tags: yield* (yield* Glance).atTags(ids), roles, faces: yield* facesOf(ids) }
  })
)

export const duplicatesExtras = forView(
  Effect.fnUntraced(function* ({ data }: Results["contact_find_duplicates"]) {
    const { list } = yield* ContactList
    const ids = Arr.dedupe(data.flatMap((pair) => [pair.contact_id_1, pair.contact_id_2]))
    const pages = yield* Effect.forEach(Arr.chunksOf(ids, MOST_PER_PAGE), (some) =>
      list({
        contact_ids: some.map((id) => asContactId(id)),
        include: ["email", "phone", "address", "interactions"],
        sort_by: "created_at",
        per_page: MOST_PER_PAGE
      })
    )
    return { people: pages.flatMap((page) => page.data), faces: yield* facesOf(ids) }
  })
)

export const listExtras = forView(({ data }: Results["contact_list"]) =>
  Effect.map(facesOf(data.map(({ id }) => id)), (faces) => ({ faces }))
)

/** Their view needs only today's date. */
export const changesExtras = forView((_: Results["change_manage"]) => Effect.succeed({}))
