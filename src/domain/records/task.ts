import * as Schema from "effect/Schema"
import { ContactId, FutureDate, Instant, Label, oneOf, Text, withDefault } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { defineKind } from "../schema/kind.ts"

export const TaskPriority = oneOf("low", "medium", "high")
export const TaskStatus = oneOf("pending", "in_progress", "completed")

export const TaskFields = Schema.Struct({
  contact_id: Schema.optional(ContactId),
  title: Label,
  description: Schema.optional(Text),
  due_date: Schema.optional(FutureDate),
  priority: withDefault(TaskPriority, "medium"),
  status: withDefault(TaskStatus, "pending"),
  completed_at: Schema.optional(Instant)
})
export type TaskFields = typeof TaskFields.Type

export const Task = defineKind({ name: "task", table: "tasks", id: idOf("TaskId"), fields: TaskFields })
