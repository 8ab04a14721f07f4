import * as Context from "effect/Context"

/** The server's flags. Durations are in seconds. */
export interface ServerOptions {
  readonly port: number
  readonly host: string
  /** With no slash at its end. */
  readonly baseUrl: string | undefined
  readonly dataDir: string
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
}

/** 24 days, which is about as long as a timer can run. */
export const LONGEST_TIMER_SECONDS = 24 * 86_400

export const DEFAULT_OPTIONS = {
  port: 3000,
  host: "127.0.0.1",
  baseUrl: undefined,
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
  allowOrigin: []
} as const satisfies Omit<ServerOptions, "dataDir">

export class ServerConfig extends Context.Tag("ServerConfig")<ServerConfig, ServerOptions>() {}
