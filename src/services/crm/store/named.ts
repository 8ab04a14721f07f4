import * as Effect from "effect/Effect"
import { Conflict, quote } from "../../../domain/errors.ts"
import type { Changes, Kind } from "../../../domain/schema/kind.ts"
import { uniqueKey } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"
import { storeOf } from "./store.ts"

/** A store of records whose names are unique whatever their case, and serve in place of their ids. */
export const namedStoreOf = <
  A extends { readonly name: string },
  I extends { readonly name: string },
  Id extends string
>(
  kind: Kind<A, I, Id>
) =>
  Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const store = yield* storeOf(kind)

    const findByName = (name: string) =>
      Effect.map(store.select({ where: [sql`r.name_key = ${uniqueKey(name)}`] }), ([found]) => found)

    const get = (idOrName: string) =>
      Effect.flatMap(findByName(idOrName), (found) => (found ? Effect.succeed(found) : store.get(idOrName)))

    const ensureFree = Effect.fnUntraced(function* (name: string | undefined, ownId?: string) {
      const holder = name === undefined ? undefined : yield* findByName(name)
      if (holder === undefined || holder.id === ownId) return
      return yield* new Conflict({
        message: `name ${quote(holder.name)} is taken by the one with the id ${holder.id}. Use that, or send another name.`
      })
    })

    return {
      ...store,
      findByName,
      get,
      create: (values: I) => Effect.zipRight(ensureFree(values.name), store.create(values)),
      update: (idOrName: string, changes: Changes<A>) =>
        Effect.flatMap(get(idOrName), ({ id }) =>
          Effect.zipRight(ensureFree(changes.name, id), store.update(id, changes))
        ),
      remove: (idOrName: string) => Effect.flatMap(get(idOrName), ({ id }) => store.remove(id)),
      restore: (id: string) =>
        Effect.flatMap(store.getAny(id), ({ name }) => Effect.zipRight(ensureFree(name, id), store.restore(id)))
    }
  })
