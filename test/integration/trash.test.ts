import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, column, listed, manage, refused, withCrm } from "../fixtures/crm.ts"
import { everyRow, seedEveryRecord } from "../fixtures/every-record.ts"

const LISTS = [
  ...["contact_list", "note_list", "activity_list", "gift_list", "notification_list"].map((tool) => [tool]),
  ...["upcoming_birthdays", "upcoming_reminders", "contacts_needing_attention", "prime"].map((tool) => [tool]),
  ...["contact_method", "address", "custom_field", "relationship", "life_event", "reminder", "debt", "task", "tag"].map(
    (kind) => [`${kind}_manage`, { action: "list" }]
  ),
  ["debt_manage", { action: "summary" }],
  ["contact_get", { contact_id: "Teo" }],
  ["contact_timeline", { contact_id: "Teo" }],
  ["data_statistics"]
]
const everyList = Effect.forEach(LISTS, ([tool, args]) => call(tool, args))

it.effect(
  "deleting hides a contact everywhere, and restoring brings all back",
  withCrm(function* () {
    const { contact, note } = yield* seedEveryRecord
    yield* call("contact_update", { contact_id: "Teo", met_through_contact_id: "Ilse" })
    const before = yield* everyList
    expect(yield* call("contact_delete", { contact_id: "Ilse" })).toEqual({ success: true, id: contact.id })
    expect(JSON.stringify(yield* everyList)).not.toMatch(new RegExp(`Ilse|phone_call|${contact.id}`))
    expect(yield* call("data_statistics")).toMatchObject({
      total_contacts: 1,
      deleted_contacts: 1,
      total_notes: 0,
      total_activities: 0,
      total_relationships: 0
    })
    expect((yield* refused("not_found", "note_manage", { action: "get", id: note.id })).message).toContain(
      "contact_restore"
    )
    yield* refused("not_found", "contact_delete", { contact_id: contact.id })

    yield* call("contact_restore", { contact_id: "ilse marrow" })
    expect(yield* everyList).toEqual(before)
    yield* refused("not_found", "contact_restore", { contact_id: "Ilse" })
  })
)

it.effect(
  "restoring a contact leaves in the trash what was there before",
  withCrm(function* () {
    const { note } = yield* seedEveryRecord
    yield* manage("note", "delete", { id: note.id })
    for (const tool of ["contact_delete", "contact_restore"]) yield* call(tool, { contact_id: "Ilse" })
    expect((yield* call("note_list")).total).toBe(0)
  })
)

it.effect(
  "a shared record keeps a deleted person through an edit",
  withCrm(function* () {
    for (const name of ["Ilse", "Teo", "Yara"]) yield* addPerson(name)
    const dinner = yield* manage("activity", "create", { type: "in_person", participant_contact_ids: ["Ilse", "Teo"] })
    const wedding = yield* manage("life_event", "create", {
      contact_id: "Teo",
      event_type: "married",
      title: "Wed",
      related_contact_ids: ["Ilse"]
    })
    yield* call("contact_delete", { contact_id: "Ilse" })
    const edited = yield* manage("activity", "update", { id: dinner.id, participant_contact_ids: ["Yara"] })
    expect(column(edited.participants, "name")).toEqual(["Yara"])
    yield* manage("life_event", "update", { id: wedding.id, related_contact_ids: ["Yara"] })
    yield* call("contact_restore", { contact_id: "Ilse" })
    expect(column((yield* manage("activity", "get", { id: dinner.id })).participants, "name")).toEqual(["Yara", "Ilse"])
    expect(column((yield* manage("life_event", "get", { id: wedding.id })).related_contacts, "name")).toEqual([
      "Yara",
      "Ilse"
    ])
  })
)

it.effect(
  "erasing needs the trash first, leaves no trace, and spares what is shared",
  withCrm(function* () {
    const { contact, gift } = yield* seedEveryRecord
    yield* call("contact_merge", {
      primary_contact_id: contact.id,
      secondary_contact_id: (yield* addPerson("Illy")).id
    })
    yield* call("contact_update", { contact_id: "Teo", met_through_contact_id: "Ilse" })
    yield* manage("activity", "create", { type: "email", title: "Shared", participant_contact_ids: ["Ilse", "Teo"] })
    yield* manage("gift", "delete", { id: gift.id })
    yield* call("notification_list")
    yield* refused("conflict", "contact_delete", { contact_id: "Ilse", permanent: true })

    for (const permanent of [false, true]) yield* call("contact_delete", { contact_id: "Ilse", permanent })
    expect(JSON.stringify(yield* everyRow)).not.toMatch(
      new RegExp(`ilse|illy|sesame|accordion|phone_call|${contact.id}`, "i")
    )
    expect(yield* listed("activity_list", {}, "title")).toEqual(["Shared"])
    yield* refused("not_found", "contact_restore", { contact_id: contact.id })
  })
)

it.effect(
  "a name that also fits someone living erases nobody",
  withCrm(function* () {
    yield* call("contact_delete", { contact_id: (yield* addPerson("Ilse Marrow")).id })
    yield* addPerson("Ilse Verhoef", { status: "archived" })
    yield* refused("ambiguous_contact", "contact_delete", { contact_id: "Ilse", permanent: true })
  })
)
