import * as Context from "effect/Context"

/** The ids of the people whom earlier steps of the running batch created. A name that fits one of them means them. */
export class Newcomers extends Context.Reference<Newcomers>()("Newcomers", {
  defaultValue: (): ReadonlySet<string> => new Set()
}) {}
