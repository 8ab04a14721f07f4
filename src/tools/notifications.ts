import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidInput } from "../domain/errors.ts"
import { NotificationFields, NotificationType } from "../domain/records/notification.ts"
import { Label } from "../domain/schema/fields.ts"
import { pagingFields } from "../domain/schema/paging.ts"
import { Notifications } from "../services/crm/records/notifications.ts"
import { contactFilter } from "./framework/record-actions.ts"
import { defineTool, NoArguments } from "./framework/tool.ts"

export const notificationList = defineTool({
  name: "notification_list",
  title: "List notifications",
  description:
    "Birthdays within a week, due reminders, people to follow up with, and custom notices, newest first. Listing marks nothing as read: after telling the user, call notification_read.",
  tags: ["notifications"],
  access: "read",
  input: Schema.Struct({
    unread_only: Schema.optional(Schema.Boolean),
    type: Schema.optional(NotificationType),
    ...contactFilter,
    ...pagingFields
  }),
  handler: (filter) => Effect.flatMap(Notifications, (notifications) => notifications.list(filter))
})

export const notificationCreate = defineTool({
  name: "notification_create",
  title: "Create a notification",
  description:
    "Leave a notice for the user's next conversation; type defaults to custom. For a certain date use reminder_manage.",
  tags: ["notifications"],
  access: "add",
  input: NotificationFields,
  handler: (fields) => Effect.flatMap(Notifications, (notifications) => notifications.create(fields))
})

export const notificationRead = defineTool({
  name: "notification_read",
  title: "Mark a notification read",
  description:
    "Once the user has been told, mark one notification as read by its id, or every one with all: true. That completes a past one-time reminder.",
  tags: ["notifications", "core"],
  access: "add",
  input: Schema.Struct({ id: Schema.optional(Label), all: Schema.optional(Schema.Boolean) }),
  handler: Effect.fnUntraced(function* ({ id, all }) {
    const notifications = yield* Notifications
    if (id === undefined ? all : id === "all") return yield* notifications.readAll
    if (id !== undefined && !all) return yield* notifications.read(id)
    return yield* new InvalidInput({ message: "Send either id, for one notification, or all: true." })
  })
})

export const notificationReadAll = defineTool({
  name: "notification_read_all",
  title: "Mark all notifications read",
  description:
    "Mark every notification raised so far as read, once the user has been told. That completes past one-time reminders.",
  tags: ["notifications"],
  access: "add",
  input: NoArguments,
  handler: () => Effect.flatMap(Notifications, (notifications) => notifications.readAll)
})
