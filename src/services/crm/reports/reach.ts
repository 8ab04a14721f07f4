import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type { Channel } from "../../../domain/delivery/channel.ts"
import type { StorageError } from "../../../domain/errors.ts"

export interface OwnersReach {
  readonly channels: Effect.Effect<ReadonlyArray<Pick<Channel, "kind" | "last_sent_at" | "last_error">>, StorageError>
  /** Something may now be due sooner than was planned. Call it inside the CRM's write. */
  readonly replan: Effect.Effect<void, StorageError>
}

/** All that a CRM knows of the channels that reach its owner. `Sessions` provides it; a guest has none. */
export class Reach extends Context.Reference<Reach>()("Reach", {
  defaultValue: (): OwnersReach => ({ channels: Effect.succeed([]), replan: Effect.void })
}) {}
