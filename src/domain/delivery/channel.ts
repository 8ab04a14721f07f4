import * as Either from "effect/Either"
import { refuse } from "../errors.ts"
import { mayBePublic } from "./public-address.ts"

export const CHANNEL_KINDS = ["email", "ntfy", "webhook", "desktop"] as const
export type ChannelKind = (typeof CHANNEL_KINDS)[number]

export const MOST_CHANNELS = 5
export const MOST_MESSAGES_A_DAY = 100

export interface Channel {
  readonly id: string
  readonly account_id: string
  readonly kind: ChannelKind
  /** An email address or a URL. Empty for the desktop. */
  readonly target: string
  /** ntfy's token, or the key that signs a webhook. */
  readonly secret: string | null
  /** 1 if it was added on the command line. */
  readonly is_trusted: number
  /** It gets what falls due from then on. Null until its address is confirmed. */
  readonly active_since: string | null
  readonly last_sent_at: string | null
  readonly last_error: string | null
  /** Since the last success. */
  readonly failures: number
}

export interface NewChannel {
  readonly kind: string
  readonly target: string
  readonly token?: string
}

const MOST_TARGET_LENGTH = 2000

const checkAddress = (address: string) =>
  address.length <= 254 && /^[^\s\p{Cc}@<>(),;:"\\[\]]+@[\p{L}\p{N}.-]+$/u.test(address)
    ? Either.right(address.toLowerCase())
    : refuse("That is not an email address.")

const checkUrl = (kind: "ntfy" | "webhook", text: string, allowsPrivate: boolean) => {
  const url = text.length > MOST_TARGET_LENGTH ? null : URL.parse(text)
  const example = kind === "ntfy" ? "https://ntfy.sh/your-secret-topic" : "https://example.com/hook"
  if (url === null || !/^https?:$/.test(url.protocol)) return refuse(`This needs a URL such as ${example}.`)
  if (kind === "ntfy" && !/\/[\w-]{1,64}\/?$/.test(url.pathname))
    return refuse(`The URL must end in the topic, of letters, digits, - and _, as in ${example}.`)
  if (!allowsPrivate && !mayBePublic(url)) return refuse("The URL must be HTTPS, and on the public internet.")
  return Either.right(url.href)
}

const checkTarget = (kind: ChannelKind, target: string, allowsPrivate: boolean) => {
  if (kind === "desktop") return target === "" ? Either.right("") : refuse("A desktop channel takes no target.")
  return kind === "email" ? checkAddress(target) : checkUrl(kind, target, allowsPrivate)
}

/** No refusal quotes the target, which is a secret. */
export const checkChannel = (input: NewChannel, allowsPrivate: boolean) => {
  const kind = CHANNEL_KINDS.find((known) => known === input.kind)
  const token = input.token?.trim() || undefined
  if (kind === undefined) return refuse(`The kind of channel must be one of ${CHANNEL_KINDS.join(", ")}.`)
  if (token !== undefined && kind !== "ntfy") return refuse("Only ntfy takes a token.")
  if (token !== undefined && !/^[!-~]{1,500}$/.test(token)) return refuse("That is not an ntfy token.")
  return Either.map(checkTarget(kind, input.target.trim(), allowsPrivate), (target) => ({ kind, target, token }))
}

/** Enough for its owner to know it by. A URL's path is its secret. */
export const placeOf = ({ kind, target }: Channel): string =>
  kind === "desktop" ? "this machine" : kind === "email" ? target : new URL(target).host
