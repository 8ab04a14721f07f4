import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { instantOf } from "../domain/dates/zones.ts"

export const currentInstant = Effect.map(Clock.currentTimeMillis, instantOf)
