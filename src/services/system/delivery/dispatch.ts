import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type { ChannelKind } from "../../../domain/delivery/channel.ts"
import type { StorageError } from "../../../domain/errors.ts"

/** All mail goes to one server, so it waits apart from the rest, which that server's trouble must not hold up. */
export const LANES = ["mail", "other"] as const
export type Lane = (typeof LANES)[number]

export const laneOf = (kind: ChannelKind): Lane => (kind === "email" ? "mail" : "other")

/** A message whose time has come. Attempting it twice does no harm. */
export interface Ticket {
  readonly id: string
  readonly lane: Lane
}

/** The attempts that this process makes. */
export interface Attempts {
  /** It does not wait for the outcome. */
  readonly start: (ticket: Ticket) => Effect.Effect<void>
  readonly untilRoomIn: (lane: Lane) => Effect.Effect<void>
}

type HandOut = (tickets: ReadonlyArray<Ticket>) => Effect.Effect<void, StorageError>

/** Where messages are attempted. Only a process that opens it takes any. */
export class Dispatch extends Context.Tag("Dispatch")<
  Dispatch,
  { readonly open: (here: Attempts) => Effect.Effect<HandOut, StorageError, Scope.Scope> }
>() {}

/** Attempts each message in the process that found it due. */
export const LocalDispatch = Layer.succeed(Dispatch, {
  open: ({ start }) => Effect.succeed((tickets) => Effect.forEach(tickets, start, { discard: true }))
})
