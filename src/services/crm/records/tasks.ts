import * as Effect from "effect/Effect"
import { addDays, isRealDate } from "../../../domain/dates/calendar.ts"
import { InvalidInput } from "../../../domain/errors.ts"
import { Task, type TaskFields } from "../../../domain/records/task.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { currentInstant } from "../../clock.ts"
import { storeOf } from "../store/store.ts"
import { repeatNoter } from "./repeats.ts"

type TaskFilter = ListOptions & Partial<Pick<TaskFields, "contact_id" | "status" | "priority">>

const MOST_PRESSING_FIRST = `r.status = 'completed', r.due_date NULLS LAST,
  CASE r.priority WHEN 'high' THEN 0 WHEN 'medium' THEN 1 ELSE 2 END, r.id`

/** A task has `completed_at` exactly when it is completed. */
const completion = (status: TaskFields["status"], completedAt: string | undefined) =>
  Effect.map(currentInstant, (now) => ({
    status,
    completed_at: status === "completed" ? (completedAt ?? now) : undefined
  }))

export class Tasks extends Effect.Service<Tasks>()("Tasks", {
  effect: Effect.gen(function* () {
    const store = yield* storeOf(Task)
    const { get, remove, restore, having } = store
    const notingRepeats = yield* repeatNoter(store, {
      isOpen: "r.status <> 'completed'",
      titleOf: ({ title }) => title,
      cluesOf: ({ title, due_date }) => ({ title, due_date })
    })

    const update = Effect.fnUntraced(function* (id: string, changes: Changes<TaskFields>) {
      const before = yield* get(id)
      const after = yield* store.revise(before, changes)
      const implied = changes.completed_at
        ? "completed"
        : before.completed_at && !after.completed_at
          ? "pending"
          : before.status
      return yield* store.save(before, {
        ...after,
        ...(yield* completion(changes.status ?? implied, after.completed_at))
      })
    })

    return {
      get,
      remove,
      restore,
      update,
      create: Effect.fnUntraced(function* (fields: TaskFields) {
        const status = fields.completed_at === undefined ? fields.status : "completed"
        const task = yield* store.create({ ...fields, ...(yield* completion(status, fields.completed_at)) })
        return yield* notingRepeats(task, task.title)
      }),
      complete: (id: string, completed_at?: string) => update(id, { status: "completed", completed_at }),
      move: Effect.fnUntraced(function* (id: string, days: number) {
        const { due_date: before } = yield* get(id)
        const due_date = before && addDays(before, days)
        if (due_date === undefined || !isRealDate(due_date))
          return yield* new InvalidInput({ message: "This task has no due date to count from. Update its due_date." })
        return yield* update(id, { due_date })
      }),
      list: (filter: TaskFilter) => {
        const where = [
          having("contact_id", filter.contact_id),
          having("status", filter.status),
          having("priority", filter.priority)
        ]
        return store.list({ where, orderBy: MOST_PRESSING_FIRST }, filter)
      }
    }
  })
}) {}
