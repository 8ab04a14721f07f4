import * as Effect from "effect/Effect"
import { DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import type { Channel } from "../../../domain/delivery/channel.ts"
import { NotFound } from "../../../domain/errors.ts"
import { SystemDatabase } from "../../database.ts"
import { DEFAULT_SERVER, ServerConfig } from "../config.ts"
import { Seals } from "../seals.ts"

const LINKS = {
  reminder: { path: "/reminder", days: 30 },
  confirmation: { path: "/confirm-address", days: 7 }
}
type Use = keyof typeof LINKS

/** The links in messages. Each is sealed for one use, and works only for as long as its channel is there. */
export class Links extends Effect.Service<Links>()("Links", {
  effect: Effect.gen(function* () {
    const { sql, lookUp, run, write } = yield* SystemDatabase
    const seals = yield* Seals
    let ownAddress = (yield* ServerConfig).baseUrl

    const lastServed = Effect.map(lookUp(sql<{ url: string }>`SELECT url FROM server_address`), (row) => row?.url)
    /** Never a request's `Host`, which its sender chooses. */
    const address = Effect.suspend(() =>
      ownAddress === undefined ? Effect.map(lastServed, (url) => url ?? DEFAULT_SERVER) : Effect.succeed(ownAddress)
    )

    return {
      address,

      /** The server says where it listens. That is kept for `mob stdio` and `mob deliver`, which serve no page. */
      servedAt: Effect.fnUntraced(function* (listening: string) {
        const url = (ownAddress ??= listening)
        if ((yield* lastServed) === url) return
        yield* write(
          Effect.zipRight(
            run(sql`DELETE FROM server_address`),
            run(sql`INSERT INTO server_address (url) VALUES (${url})`)
          )
        )
      }),

      to: Effect.fnUntraced(function* (use: Use, channel: Channel, ...about: ReadonlyArray<string>) {
        const { path, days } = LINKS[use]
        return `${yield* address}${path}?key=${yield* seals.seal([channel.id, ...about].join(" "), use, days * DAY_MILLIS)}`
      }),

      open: Effect.fnUntraced(function* (use: Use, key: string) {
        const [id = "", ...about] = (yield* seals.open(key, use))?.split(" ") ?? []
        const channel = yield* lookUp(sql<Channel>`SELECT * FROM channels WHERE id = ${id}`)
        return channel
          ? { channel, about }
          : yield* new NotFound({ message: "This link has expired, or is not whole." })
      })
    }
  })
}) {}
