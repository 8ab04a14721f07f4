import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as FiberMap from "effect/FiberMap"
import * as Layer from "effect/Layer"
import type { StorageError } from "../domain/errors.ts"
import { Copies } from "./copies.ts"
import { endOf, bothOf, CurrentPass, type Pass } from "./pass.ts"

export interface ShelfRules {
  readonly use: "download" | "upload"
  readonly lifeMillis: number
  /** A CRM's oldest files make way for more. */
  readonly mostForCrm: number
}

export interface Parcel {
  readonly crmId: string
  /** What its owner has to remember about it. */
  readonly label: string
  readonly bytes: Uint8Array
}

type Kept<A> = Effect.Effect<A, StorageError>

export interface Compartment {
  /** Call it inside the CRM. The file goes with the current pass, and with the CRM's other copies. */
  readonly put: (key: string, parcel: Parcel) => Kept<void>
  readonly find: (key: string) => Kept<(Parcel & { readonly pass: Pass }) | undefined>
  /** Lets go of the bytes, and keeps a new label in their place. */
  readonly empty: (key: string, label: string) => Kept<void>
  readonly clear: (crmId: string) => Kept<void>
  /** Waits until nobody else is doing anything exclusively with this file. */
  readonly exclusively: <A, E, R>(key: string, work: Effect.Effect<A, E, R>) => Effect.Effect<A, E | StorageError, R>
}

/** Where files wait between one request and the next. */
export class Shelf extends Context.Tag("Shelf")<
  Shelf,
  { readonly compartment: (rules: ShelfRules) => Compartment }
>() {}

const MOST_BYTES_IN_A_COMPARTMENT = 300 * 2 ** 20

interface Held extends Parcel {
  readonly pass: Pass
  readonly expiresAt: number
  readonly lock: Effect.Semaphore
}

/** A forgetful server may not use the disk, and no other leaves a file there that erasing would have to find. */
export const MemoryShelf = Layer.scoped(
  Shelf,
  Effect.gen(function* () {
    const runTimer = yield* FiberMap.makeRuntime<never, string>()

    const compartment = ({ lifeMillis, mostForCrm }: ShelfRules): Compartment => {
      const files = new Map<string, Held>()
      const keysOf = (crmId: string) => [...files].filter(([, file]) => file.crmId === crmId).map(([key]) => key)

      /** The oldest files make way. */
      const makeRoomFor = ({ crmId, bytes }: Parcel) => {
        const surplus = keysOf(crmId)
          .reverse()
          .slice(mostForCrm - 1)
        for (const key of surplus) files.delete(key)
        let size = [...files.values()].reduce((sum, file) => sum + file.bytes.length, bytes.length)
        for (const [key, file] of files) {
          if (size <= MOST_BYTES_IN_A_COMPARTMENT) return
          files.delete(key)
          size -= file.bytes.length
        }
      }

      // Apart from `put`, so that a timer keeps no file in memory that has made way.
      const dropInTime = (key: string, pass: Pass) => {
        const life = Effect.interruptible(Effect.timeoutOption(endOf(pass), lifeMillis))
        runTimer(
          key,
          Effect.map(life, () => files.delete(key))
        )
      }

      return {
        put: Effect.fnUntraced(function* (key, parcel) {
          const pass = bothOf(yield* CurrentPass, yield* (yield* Copies).pass)
          const expiresAt = (yield* Clock.currentTimeMillis) + lifeMillis
          makeRoomFor(parcel)
          files.set(key, { ...parcel, pass, expiresAt, lock: Effect.unsafeMakeSemaphore(1) })
          dropInTime(key, pass)
        }),
        find: Effect.fnUntraced(function* (key) {
          const file = files.get(key)
          const now = yield* Clock.currentTimeMillis
          return file && now < file.expiresAt && (yield* file.pass.isValid) ? file : undefined
        }),
        empty: (key, label) =>
          Effect.sync(() => {
            const file = files.get(key)
            if (file) files.set(key, { ...file, label, bytes: new Uint8Array() })
          }),
        clear: (crmId) => Effect.sync(() => keysOf(crmId).forEach((key) => files.delete(key))),
        exclusively: (key, work) => Effect.suspend(() => files.get(key)?.lock.withPermits(1)(work) ?? work)
      }
    }

    return { compartment }
  })
)
