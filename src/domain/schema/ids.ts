import * as Schema from "effect/Schema"
import { randomInt } from "node:crypto"

let lastTick = 0

/**
 * A new id. Ids sort in the order of their making, which settles ties in every list, and end in random letters, so
 * that a mistyped id does not land on a neighbour.
 */
export const newId = (nowMillis: number): string => {
  lastTick = Math.max(nowMillis, lastTick + 1)
  return lastTick.toString(36).padStart(9, "0") + randomInt(36 ** 4, 36 ** 5).toString(36)
}

export const idOf = <const Brand extends string>(brand: Brand) =>
  Schema.String.pipe(
    Schema.pattern(/^[\w-]{1,64}$/, { message: () => "must be an id that Mob returned" }),
    Schema.brand(brand)
  )
