import * as Context from "effect/Context"
import type * as Redacted from "effect/Redacted"

/** The server's flags. Durations are in seconds. */
export interface ServerOptions {
  readonly port: number
  readonly host: string
  /** With no slash at its end. */
  readonly baseUrl: string | undefined
  readonly dataDir: string
  /** Of a PostgreSQL database, which then takes the place of the data folder. */
  readonly databaseUrl: Redacted.Redacted | undefined
  /** Of the same database, where `databaseUrl` leads through a pooler. */
  readonly databaseDirectUrl: Redacted.Redacted | undefined
  readonly forgetful: boolean
  readonly forgetfulTtl: number
  readonly forgetfulGrace: number
  readonly demo: boolean
  readonly signup: "open" | "closed"
  readonly only: ReadonlyArray<string>
  readonly disable: ReadonlyArray<string>
  readonly readOnly: boolean
  readonly rateLimit: number
  readonly workers: number
  readonly trustProxy: boolean
  readonly allowOrigin: ReadonlyArray<string>
  readonly smtpUrl: string | undefined
  readonly mailFrom: string | undefined
  readonly allowPrivateChannels: boolean
}

/** 24 days, which is about as long as a timer can run. */
export const LONGEST_TIMER_SECONDS = 24 * 86_400

export const DEFAULT_OPTIONS = {
  port: 3000,
  host: "127.0.0.1",
  baseUrl: undefined,
  databaseUrl: undefined,
  databaseDirectUrl: undefined,
  forgetful: false,
  forgetfulTtl: 7200,
  forgetfulGrace: 0,
  demo: false,
  signup: "open",
  only: [],
  disable: [],
  readOnly: false,
  rateLimit: 600,
  workers: 4,
  trustProxy: false,
  allowOrigin: [],
  smtpUrl: undefined,
  mailFrom: undefined,
  allowPrivateChannels: false
} as const satisfies Omit<ServerOptions, "dataDir">

/** Where `mob serve` listens by default, for a link that knows no better address. */
export const DEFAULT_SERVER = `http://${DEFAULT_OPTIONS.host}:${DEFAULT_OPTIONS.port}`

export class ServerConfig extends Context.Tag("ServerConfig")<ServerConfig, ServerOptions>() {}
