import * as Data from "effect/Data"
import * as Either from "effect/Either"
import { cut } from "./text.ts"

/** Someone or something that words might mean, with what tells them apart from the others. */
export interface Candidate {
  readonly id: string
  readonly name: string
  readonly detail?: string
}

export class InvalidInput extends Data.TaggedError("InvalidInput")<{
  readonly message: string
  /** Which date of a file reads both ways, where that is the problem. Unlike `message`, it names no argument. */
  readonly dateInDoubt?: string
  /** Likewise, where a file's encoding is the problem. */
  readonly encodingInDoubt?: { readonly problem: string; readonly likeliest?: string }
}> {
  readonly code = "invalid_input"
}

/** Fails with `InvalidInput`, as an Either or as an Effect. */
export const refuse = (message: string): Either.Either<never, InvalidInput> =>
  Either.left(new InvalidInput({ message }))

export class NotFound extends Data.TaggedError("NotFound")<{
  readonly message: string
  readonly candidates?: ReadonlyArray<Candidate>
}> {
  readonly code = "not_found"
}

export class AmbiguousContact extends Data.TaggedError("AmbiguousContact")<{
  readonly message: string
  /** The words that fit several people. */
  readonly words: string
  /** Where the words stood in the call, such as `participant_contact_ids[1]`. */
  readonly argument: string
  readonly candidates: ReadonlyArray<Candidate>
}> {
  readonly code = "ambiguous_contact"
}

export class AmbiguousRecord extends Data.TaggedError("AmbiguousRecord")<{
  readonly message: string
  readonly candidates: ReadonlyArray<Candidate>
}> {
  readonly code = "ambiguous_record"
}

export class Conflict extends Data.TaggedError("Conflict")<{ readonly message: string }> {
  readonly code = "conflict"
}

export class Cancelled extends Data.TaggedError("Cancelled")<{ readonly message: string }> {
  readonly code = "cancelled"
}

export class Forbidden extends Data.TaggedError("Forbidden")<{ readonly message: string }> {
  readonly code = "forbidden"
}

export class LimitExceeded extends Data.TaggedError("LimitExceeded")<{ readonly message: string }> {
  readonly code = "limit_exceeded"
}

export class RateLimited extends Data.TaggedError("RateLimited")<{
  readonly message: string
  readonly retryAfterSeconds: number
}> {
  readonly code = "rate_limited"
}

const STORAGE_PROBLEMS = {
  full: {
    code: "limit_exceeded",
    message: "There is no room to save this: the disk is full, or the CRM is at its size limit. Nothing was changed."
  },
  locked: {
    code: "conflict",
    message: "The database is locked by another program. Nothing was changed; try again shortly."
  },
  damaged: {
    code: "internal",
    message:
      "The database file is damaged. Mob has left it untouched; run mob check --repair, or restore it from a backup."
  },
  newer: {
    code: "conflict",
    message: "The database was written by a newer version of Mob. It was left untouched; upgrade Mob to open it."
  },
  unavailable: {
    code: "internal",
    message: "The database file cannot be read or written. Check the data folder's permissions and its disk."
  },
  unreachable: {
    code: "internal",
    message: "The database is down, cannot be reached or is too busy. Nothing was changed; try again shortly."
  },
  unconfirmed: {
    code: "internal",
    message:
      "The connection to the database was lost while saving. Check whether the change was made before repeating it."
  },
  denied: {
    code: "internal",
    message:
      "The database refused Mob. Check the user, the password and the name in its URL, and that the user owns it."
  },
  untrusted: {
    code: "internal",
    message:
      "Mob has no secure connection to the database: it offers no TLS, or its certificate is not trusted. Check sslmode in its URL, and name its authority's certificate in sslrootcert."
  },
  misspelt: {
    code: "internal",
    message:
      "Mob cannot use the database's URL. Write a % in it as %25, and check that the files which it names can be read."
  },
  pooled: {
    code: "internal",
    message:
      "The database's pooler does not keep prepared statements. Nothing was changed. Add prepared_statements=false to the database's URL."
  },
  unwritable: {
    code: "internal",
    message:
      "The database takes no writes: it is a standby, or set to read-only. Nothing was changed; try again shortly."
  },
  unsuitable: {
    code: "internal",
    message: "Mob needs a database of its own, in UTF-8, on PostgreSQL 15 or later. This one was left untouched."
  },
  replaced: {
    code: "not_found",
    message: "This account no longer exists, or the database was replaced while Mob ran. In that case, restart Mob."
  },
  vacant: { code: "not_found", message: "Mob finds no data in this database. Check the name in its URL." },
  erased: { code: "not_found", message: "This account no longer exists." }
} as const

/** A storage failure that the user or the operator can act on. Any other SQL failure is a defect. */
export class StorageError extends Data.TaggedError("StorageError")<{ readonly reason: keyof typeof STORAGE_PROBLEMS }> {
  readonly code = STORAGE_PROBLEMS[this.reason].code
  override readonly message = STORAGE_PROBLEMS[this.reason].message
}

type SingleFailure =
  | InvalidInput
  | NotFound
  | AmbiguousContact
  | AmbiguousRecord
  | Conflict
  | Cancelled
  | Forbidden
  | LimitExceeded
  | RateLimited
  | StorageError

/** One step of a batch has failed, and with it the whole. */
export class StepFailed extends Data.TaggedError("StepFailed")<{
  /** Counted from 1. */
  readonly step: number
  readonly failure: SingleFailure
}> {
  readonly code = this.failure.code
  override readonly message = `Step ${this.step} failed, so no step was kept. ${this.failure.message}`
}

/** Everything that a tool call may fail with. */
export type MobError = SingleFailure | StepFailed

/** The user's text inside a message: quoted, and short enough not to drown it. */
export const quote = (text: string): string => JSON.stringify(text.length > 80 ? `${cut(text, 80)}…` : text)
