import * as Schema from "effect/Schema"

/** One thing to tell of. It holds none of the user's words, so it may wait outside the CRM. */
export const Mention = Schema.Struct({
  type: Schema.Literal("birthday", "anniversary", "reminder", "task", "follow_up"),
  id: Schema.String,
  date: Schema.String
})
export type Mention = typeof Mention.Type

/** A row of the agenda, with what a message adds to it. */
export interface Item extends Mention {
  readonly title: string
  readonly days_until: number
  readonly time?: string
  readonly contact_id?: string
  readonly contact_name?: string
  readonly age_turning?: number
  readonly years?: number
  readonly gift_ideas?: ReadonlyArray<string>
  readonly days_since_interaction?: number
  /** A reminder's page, with Done and Snooze. */
  readonly url?: string
}

export interface Words {
  readonly title: string
  /** With no links, for a push. */
  readonly text: string
  readonly mail: { readonly text: string; readonly html: string }
}

export interface Message extends Words {
  /** The same in every attempt. */
  readonly id: string
  /** Only mail carries `account`: a link that confirms an address or resets a password. */
  readonly type: "digest" | "reminder" | "test" | "account"
  readonly items: ReadonlyArray<Item>
}
