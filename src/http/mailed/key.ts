import * as Effect from "effect/Effect"
import { readQuery } from "../body.ts"

/** The secret of the link that led here. */
export const linkKey = Effect.map(readQuery, (query) => query.get("key") ?? "")
