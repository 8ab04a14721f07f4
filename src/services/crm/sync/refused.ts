import * as Data from "effect/Data"

/** What a device asked for and cannot have. Nothing was changed. */
export class Refused extends Data.TaggedError("Refused")<{
  readonly reason: "no card" | "too long" | "missing" | "stale" | "superseded" | "uid taken" | "unknown token"
  /** The file name of the card that has the UID. */
  readonly holder?: string
}> {}
