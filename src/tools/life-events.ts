import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { LifeEvent, LifeEventFields } from "../domain/records/life-event.ts"
import { Label } from "../domain/schema/fields.ts"
import { LifeEvents } from "../services/crm/records/life-events.ts"
import { contactFilter, listFields, recordActions } from "./framework/record-actions.ts"
import { defineManageTool, operation } from "./framework/tool.ts"

export const lifeEventManage = defineManageTool({
  name: "life_event_manage",
  title: "Manage life events",
  description:
    "Milestones in a person's life, past or coming (give the year): a job, a wedding, a move, an operation. is_yearly makes it an anniversary. For what the user did with them use activity_manage. create needs contact_id, event_type and title; related_contact_ids are others involved, for whom it shows too. id may be words from it.",
  tags: ["life_events"],
  actions: {
    ...recordActions(LifeEvent, LifeEvents, LifeEventFields, { hasForm: true }),
    list: operation({
      access: "read",
      input: Schema.Struct({ ...contactFilter, event_type: Schema.optional(Label), ...listFields }),
      handler: (filter) => Effect.flatMap(LifeEvents, (events) => events.list(filter))
    })
  }
})
