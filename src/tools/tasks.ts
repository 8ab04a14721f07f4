import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Task, TaskFields, TaskPriority, TaskStatus } from "../domain/records/task.ts"
import { DayShift } from "../domain/schema/fields.ts"
import { Tasks } from "../services/crm/records/tasks.ts"
import { contactFilter, listFields, recordActions, targetAction } from "./framework/record-actions.ts"
import { defineManageTool, operation } from "./framework/tool.ts"

const Completion = TaskFields.pick("completed_at")

export const taskManage = defineManageTool({
  name: "task_manage",
  title: "Manage tasks",
  description:
    "To-dos, about a person or not. They raise no notification; for that use reminder_manage. create needs title; priority defaults to medium and status to pending. list has open tasks first, soonest due first. move shifts due_date by days. id may be words from it.",
  tags: ["tasks"],
  actions: {
    ...recordActions(Task, Tasks, TaskFields),
    list: operation({
      access: "read",
      input: Schema.Struct({
        ...contactFilter,
        status: Schema.optional(TaskStatus),
        priority: Schema.optional(TaskPriority),
        ...listFields
      }),
      handler: (filter) => Effect.flatMap(Tasks, (tasks) => tasks.list(filter))
    }),
    move: targetAction(Task, Tasks, Schema.Struct({ days: DayShift }), (tasks, { id, days }) => tasks.move(id, days)),
    complete: targetAction(Task, Tasks, Completion, (tasks, { id, completed_at }) => tasks.complete(id, completed_at))
  }
})
