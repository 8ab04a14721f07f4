import * as Context from "effect/Context"
import * as Effect from "effect/Effect"

/** The ids of the people whom the running batch has created so far. A name that fits one of them means them. */
export class Newcomers extends Context.Reference<Newcomers>()("Newcomers", {
  defaultValue: (): ReadonlySet<string> => new Set()
}) {}

/** Of those who have a name, the newcomers, or else all. */
export const newcomersFirst = <Person extends { readonly id: string }>(people: ReadonlyArray<Person>) =>
  Effect.map(Newcomers, (newcomers) => {
    const fresh = people.filter(({ id }) => newcomers.has(id))
    return fresh.length > 0 ? fresh : people
  })
