import * as Either from "effect/Either"
import { zoneNamed } from "../dates/zones.ts"
import { InvalidInput, quote, refuse } from "../errors.ts"
import { isLongerThan, LABEL_LIMIT } from "../text.ts"

export interface Account {
  readonly id: string
  readonly name: string
  readonly email: string
  /** The zone that the account's CRM started with. The CRM's settings hold the current one. */
  readonly timezone: string
  readonly created_at: string
}

export interface NewAccount {
  readonly name: string
  readonly email: string
  readonly timezone?: string
  /** Without one, the account serves the command line but cannot sign in. */
  readonly password?: string
}

export const normaliseEmail = (email: string): string => email.trim().toLowerCase()

/** bcrypt reads no further. */
export const MOST_PASSWORD_BYTES = 72

export const checkPassword = (password: string): Either.Either<string, InvalidInput> => {
  if ([...password].length < 8) return refuse("The password needs at least 8 characters.")
  if (Buffer.byteLength(password) > MOST_PASSWORD_BYTES)
    return refuse(`The password may have at most ${MOST_PASSWORD_BYTES} bytes.`)
  return Either.right(password)
}

export const checkAccount = (input: NewAccount): Either.Either<Omit<Account, "id" | "created_at">, InvalidInput> => {
  const name = input.name.trim().toWellFormed()
  const email = normaliseEmail(input.email)
  const timezone = zoneNamed(input.timezone?.trim() || "UTC")
  if (name === "" || isLongerThan(name, LABEL_LIMIT)) return refuse(`The name needs 1 to ${LABEL_LIMIT} characters.`)
  if (email.length > 254 || !/^[^\s@]+@[^\s@]+$/.test(email)) return refuse("That is not an email address.")
  if (timezone === undefined)
    return refuse(`${quote(input.timezone ?? "")} is not a time zone. Use a name such as Europe/Berlin.`)
  return Either.right({ name, email, timezone })
}
