import * as Effect from "effect/Effect"
import { Overview } from "../services/crm/reports/overview.ts"
import { Statistics } from "../services/crm/reports/statistics.ts"
import { defineTool, NoArguments } from "./framework/tool.ts"

export const prime = defineTool({
  name: "prime",
  title: "Start a conversation",
  description:
    "To open a conversation: today's date, what is pending (reminders, birthdays, notifications), favourite and recent people, and tags.",
  tags: ["overview", "core"],
  access: "read",
  resultLimit: 6000,
  input: NoArguments,
  handler: () => Effect.flatMap(Overview, (overview) => overview.prime)
})

export const dataStatistics = defineTool({
  name: "data_statistics",
  title: "Statistics",
  description: "How many contacts, notes, activities and other records there are.",
  tags: ["data"],
  access: "read",
  input: NoArguments,
  handler: () => Effect.flatMap(Statistics, (statistics) => statistics.get)
})
