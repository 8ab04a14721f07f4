import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import { makeListeners } from "./listeners.ts"

/** Carries news to Mob's other processes, in the order in which it was sent. News can be lost, so rows stay the truth. */
export class Bus extends Context.Tag("Bus")<
  Bus,
  {
    /** Does not wait for the news to arrive. */
    readonly send: (topic: string, body: string) => Effect.Effect<void>
    readonly listen: (
      topic: string,
      listener: (body: string) => Effect.Effect<void>
    ) => Effect.Effect<void, never, Scope.Scope>
  }
>() {}

/** For a process that has nobody to tell. */
export const SilentBus = Layer.succeed(Bus, { send: () => Effect.void, listen: () => Effect.void })

/** One kind of news. What another version of Mob sends and this one cannot read is ignored. */
export const makeTopic = Effect.fnUntraced(function* <News, Json>(name: string, schema: Schema.Schema<News, Json>) {
  const bus = yield* Bus
  const listeners = makeListeners<News>()
  const asJson = Schema.parseJson(schema)
  const [encode, decode] = [Schema.encodeSync(asJson), Schema.decodeOption(asJson)]
  yield* bus.listen(name, (body) => Option.match(decode(body), { onNone: () => Effect.void, onSome: listeners.tell }))

  const tellOthers = (news: News) => Effect.suspend(() => bus.send(name, encode(news)))
  return {
    listen: listeners.listen,
    tellOthers,
    /** This process's listeners have heard it when this returns. */
    tell: (news: News) => Effect.zipRight(listeners.tell(news), tellOthers(news))
  }
})
