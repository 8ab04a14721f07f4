import type * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type { MobError } from "../../domain/errors.ts"
import type { ToolServices } from "../framework/tool.ts"
import { contactPage, todayPage } from "./pages.ts"

export interface Resource {
  /** A template if it ends in `{id}`. */
  readonly uri: string
  readonly name: string
  readonly title: string
  readonly description: string
  readonly tags: ReadonlyArray<string>
  /** In Markdown. */
  readonly read: (id: string) => Effect.Effect<string, MobError, ToolServices>
}

export const RESOURCES: ReadonlyArray<Resource> = [
  {
    uri: "mob://today",
    name: "today",
    title: "Today",
    description: "What is due or overdue, coming birthdays, unread notifications, and who is waiting to hear from you.",
    tags: ["overview", "reminders"],
    read: () => todayPage
  },
  {
    uri: "mob://contacts/{id}",
    name: "contact",
    title: "A contact",
    description: "Everything about one person. The id may also be their name.",
    tags: ["contacts"],
    read: contactPage
  }
]

export const isTemplate = ({ uri }: Resource): boolean => uri.endsWith("{id}")

/** If `uri` names this resource: what stands for its `{id}`, or nothing where it has none. */
export const idIn = (resource: Resource, uri: string): string | undefined => {
  if (!isTemplate(resource)) return uri === resource.uri ? "" : undefined
  const start = resource.uri.replace("{id}", "")
  const id = uri.startsWith(start)
    ? Either.getOrUndefined(Either.try(() => decodeURIComponent(uri.slice(start.length))))
    : ""
  return id?.trim() || undefined
}
