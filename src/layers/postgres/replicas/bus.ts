import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Queue from "effect/Queue"
import { randomUUID } from "node:crypto"
import { SystemDatabase } from "../../../services/database.ts"
import { logDefect } from "../../../services/defects.ts"
import { Bus } from "../../../services/system/bus.ts"
import { makeListeners } from "../../../services/system/listeners.ts"
import { Postgres } from "../postgres.ts"
import { makeAssembler, type News, piecesOf } from "./bus-pieces.ts"
import { ownConnection, reaching } from "./own-connection.ts"

const CHANNEL = "mob"

/** While the database is down, the oldest news is dropped. */
const MOST_UNSENT = 1000

const inBackground = <R>(step: Effect.Effect<unknown, never, R>) =>
  Effect.forkScoped(Effect.interruptible(Effect.forever(Effect.catchAllCause(step, logDefect))))

/** NOTIFY and LISTEN. No news is stored in a table, since a form's answer is private. */
export const NotifyBus = Layer.scoped(
  Bus,
  Effect.gen(function* () {
    const { sql, lookUp } = yield* SystemDatabase
    const { directUrl } = yield* Postgres
    const self = randomUUID()
    const listeners = makeListeners<News>()
    const unsent = yield* Queue.sliding<News>(MOST_UNSENT)
    const heard = yield* Queue.unbounded<News>()
    const hasTried = yield* Deferred.make<void>()

    const listen = Effect.gen(function* () {
      const { client, lost } = yield* ownConnection(directUrl)
      const assemble = makeAssembler()
      client.on("notification", ({ payload = "" }) => {
        const news = assemble(payload)
        if (news && news.sender !== self) Queue.unsafeOffer(heard, news)
      })
      // Saying it again shows up a connection that has gone silent.
      const renew = reaching(() => client.query(`LISTEN ${CHANNEL}`)).pipe(
        Effect.timeout("10 seconds"),
        Effect.zipRight(Deferred.succeed(hasTried, undefined)),
        Effect.zipRight(Effect.sleep("10 seconds"))
      )
      return yield* Effect.raceFirst(Effect.forever(renew), lost)
    }).pipe(Effect.scoped)

    const notify = (news: News) =>
      lookUp(sql`
          SELECT count(pg_notify(${CHANNEL}, piece)) FROM json_array_elements_text(${JSON.stringify(piecesOf(news))}::json) piece`)

    const pause = Effect.zipRight(Deferred.succeed(hasTried, undefined), Effect.sleep("1 second"))
    yield* inBackground(Effect.zipRight(Effect.exit(listen), pause))
    yield* inBackground(Effect.flatMap(Queue.take(unsent), (news) => Effect.ignore(notify(news))))
    yield* inBackground(Effect.flatMap(Queue.take(heard), listeners.tell))
    yield* Deferred.await(hasTried)

    return {
      send: (topic, body) => Effect.asVoid(Queue.offer(unsent, { sender: self, topic, body })),
      listen: (topic, listener) =>
        listeners.listen((news) => (news.topic === topic ? listener(news.body) : Effect.void))
    }
  })
)
