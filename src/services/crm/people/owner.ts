import * as Context from "effect/Context"

/** Whose CRM this is: the name on their own card, and the time zone that a new CRM starts with. */
export class Owner extends Context.Tag("Owner")<Owner, { readonly name: string; readonly timezone: string }>() {}
