import * as Effect from "effect/Effect"
import { NotFound, quote } from "../../../domain/errors.ts"
import { ActivityType } from "../../../domain/records/activity.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { namedStoreOf } from "../store/named.ts"

export class ActivityTypes extends Effect.Service<ActivityTypes>()("ActivityTypes", {
  effect: Effect.gen(function* () {
    const store = yield* namedStoreOf(ActivityType)
    const { create, get, update, remove, restore } = store

    const unknown = Effect.fnUntraced(function* (idOrName: string) {
      const names = (yield* store.select({ orderBy: "r.name_key", limit: 60 })).map(({ name }) => name).join(", ")
      return yield* new NotFound({
        message: `activity_type_id ${quote(idOrName)} is not an activity type. Leave it out and say it in title, or send one of: ${names}.`
      })
    })

    return {
      create,
      get,
      update,
      remove,
      restore,
      list: (options: ListOptions) => store.list({ orderBy: "r.category, r.name_key, r.id" }, options),
      /** The id of the type with this id or name. */
      resolve: (idOrName: string | undefined) =>
        idOrName === undefined
          ? Effect.succeed(undefined)
          : get(idOrName).pipe(
              Effect.map(({ id }) => id),
              Effect.catchTag("NotFound", () => unknown(idOrName))
            )
    }
  })
}) {}
