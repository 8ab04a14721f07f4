import * as Effect from "effect/Effect"
import { Activity } from "../../../domain/records/activity.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { Debt } from "../../../domain/records/debt.ts"
import { Gift } from "../../../domain/records/gift.ts"
import { LifeEvent } from "../../../domain/records/life-event.ts"
import { Note } from "../../../domain/records/note.ts"
import { Pet } from "../../../domain/records/pet.ts"
import { Relationship } from "../../../domain/records/relationship.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import { Tag } from "../../../domain/records/tag.ts"
import { Task } from "../../../domain/records/task.ts"
import type { Kind } from "../../../domain/schema/kind.ts"
import type { CrmDatabase } from "../../database.ts"
import { LIVE_REMINDER } from "../records/reminders.ts"
import type { Journal } from "../store/journal.ts"
import { storeOf } from "../store/store.ts"
import { tableOf } from "../store/table.ts"

const counter = <A, I, Id extends string>(kind: Kind<A, I, Id>, condition?: string) =>
  Effect.flatMap(storeOf(kind), (store) => store.count([condition]))

const COUNTS = Effect.all({
  total_contacts: counter(Contact),
  active_contacts: counter(Contact, "r.status = 'active'"),
  archived_contacts: counter(Contact, "r.status = 'archived'"),
  deceased_contacts: counter(Contact, "r.status = 'deceased'"),
  favorite_contacts: counter(Contact, "r.is_favorite = 1"),
  deleted_contacts: Effect.flatMap(tableOf(Contact), ({ count }) => count(["r.deleted_at IS NOT NULL"])),
  total_relationships: counter(Relationship, "r.id < r.inverse_id"),
  total_notes: counter(Note),
  total_activities: counter(Activity),
  total_life_events: counter(LifeEvent),
  total_reminders: counter(Reminder),
  open_reminders: counter(Reminder, LIVE_REMINDER),
  total_gifts: counter(Gift),
  total_debts: counter(Debt),
  active_debts: counter(Debt, "r.status = 'active'"),
  total_tasks: counter(Task),
  open_tasks: counter(Task, "r.status <> 'completed'"),
  total_pets: counter(Pet),
  total_tags: counter(Tag)
})

export class Statistics extends Effect.Service<Statistics>()("Statistics", {
  effect: Effect.gen(function* () {
    const context = yield* Effect.context<CrmDatabase | Journal>()
    return { get: Effect.provide(COUNTS, context) }
  })
}) {}
