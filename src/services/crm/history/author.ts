import * as Context from "effect/Context"

export interface App {
  /** What tells one app's changes from another's. */
  readonly id: string
  readonly name: string
}

/** The app, page or command that is making a change. */
export class Author extends Context.Reference<Author>()("Author", {
  defaultValue: (): App => ({ id: "mob", name: "Mob" })
}) {}
