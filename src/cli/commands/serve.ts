import * as Command from "@effect/cli/Command"
import * as HttpServer from "@effect/platform/HttpServer"
import { ServeError } from "@effect/platform/HttpServerError"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Logger from "effect/Logger"
import * as Predicate from "effect/Predicate"
import { serverLayer } from "../../http/server.ts"
import { DEFAULT_OPTIONS as DEFAULT, LONGEST_TIMER_SECONDS, type ServerOptions } from "../../services/system/config.ts"
import { CommandFailed } from "../failures/failure.ts"
import { namingStorage } from "../failures/storage-failure.ts"
import {
  checkMode,
  databaseDirectUrl,
  demo,
  disable,
  flag,
  forgetful,
  only,
  readOnly,
  storage,
  logLevel,
  workers
} from "../parsing/options.ts"
import { checkMail, sendingFlags } from "../parsing/sending.ts"
import { hostName, oneOf, origin, webOrigin, wholeNumber } from "../parsing/values.ts"
import { banner, hostAndPort } from "../terminal/banner.ts"

const seconds = (least: number) => wholeNumber("SECONDS", least, LONGEST_TIMER_SECONDS)

const flags = {
  port: flag.or(
    "port",
    wholeNumber("PORT", 0, 65_535),
    DEFAULT.port,
    "The port to listen on; 0 picks a free one.",
    "PORT"
  ),
  host: flag.or("host", hostName, DEFAULT.host, "The address to listen on."),
  baseUrl: flag.of("base-url", webOrigin, "The public address. Needed for any host name but a loopback one."),
  ...storage,
  databaseDirectUrl,
  forgetful,
  forgetfulTtl: flag.or("forgetful-ttl", seconds(1), DEFAULT.forgetfulTtl, "How long a forgetful grant lives."),
  forgetfulGrace: flag.or(
    "forgetful-grace",
    seconds(0),
    DEFAULT.forgetfulGrace,
    "How long a forgetful CRM outlives a disconnect."
  ),
  demo,
  signup: flag.or(
    "signup",
    oneOf<ServerOptions["signup"]>(["open", "closed"]),
    DEFAULT.signup,
    "Whether the sign-up page exists."
  ),
  only,
  disable,
  readOnly,
  rateLimit: flag.or(
    "rate-limit",
    wholeNumber("N"),
    DEFAULT.rateLimit,
    "Tool calls a minute for one account; 0 turns off every rate limit."
  ),
  workers: workers(0),
  trustProxy: flag.switch("trust-proxy", "Take the client's address from X-Forwarded-For."),
  allowOrigin: flag.list("allow-origin", "Further browser origins that may call Mob.", origin),
  ...sendingFlags,
  logLevel
}

const NO_SUCH_HOST = "this machine has no such address. Choose another with --host"

const LISTENING_PROBLEMS: Record<string, string> = {
  EADDRINUSE: "the port is already in use. Stop what is using it, or choose another with --port",
  EACCES: "this user may not use that port. Choose one above 1023 with --port",
  EADDRNOTAVAIL: NO_SUCH_HOST,
  EAFNOSUPPORT: NO_SUCH_HOST,
  ENOTFOUND: NO_SUCH_HOST,
  EAI_AGAIN: NO_SUCH_HOST
}

const cannotListen = ({ host, port }: ServerOptions, { cause }: ServeError) => {
  const code = Predicate.hasProperty(cause, "code") ? String(cause.code) : "no reason"
  const problem = LISTENING_PROBLEMS[code] ?? `the system refused, giving ${code}`
  return new CommandFailed({ message: `Mob cannot listen on ${hostAndPort(host, port)}: ${problem}.` })
}

const run = (options: ServerOptions) =>
  HttpServer.addressWith((address) =>
    Console.log(banner(address._tag === "TcpAddress" ? { ...options, port: address.port } : options))
  ).pipe(
    Effect.zipRight(Effect.never),
    Effect.provide(serverLayer(options)),
    Effect.mapError((error) =>
      error instanceof ServeError ? cannotListen(options, error) : namingStorage(options)(error)
    )
  )

export const serve = Command.make(
  "serve",
  flags,
  Effect.fnUntraced(function* ({ logLevel, ...options }) {
    yield* checkMode(options)
    yield* checkMail(options)
    return yield* Logger.withMinimumLogLevel(run(options), logLevel)
  })
).pipe(Command.withDescription("Run the HTTP server, for MCP clients and the browser."))
