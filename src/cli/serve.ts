import * as Command from "@effect/cli/Command"
import * as HttpServer from "@effect/platform/HttpServer"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { serverLayer } from "../http/server.ts"
import { DEFAULT_OPTIONS } from "../services/system/config.ts"
import { dataDir, flag } from "./options.ts"

const flags = {
  port: flag.integer("port", "The port to listen on."),
  host: flag.text("host", "The address to listen on."),
  baseUrl: flag.text("base-url", "The public address."),
  dataDir,
  forgetful: flag.switch("forgetful", "No accounts, and nothing is written to disk."),
  forgetfulTtl: flag.integer("forgetful-ttl", "Seconds that a forgetful grant lives."),
  forgetfulGrace: flag.integer("forgetful-grace", "Seconds between a disconnect and destruction."),
  demo: flag.switch("demo", "Each forgetful CRM starts with an invented circle of people."),
  signup: flag.choice("signup", ["open", "closed"], "Whether the sign-up page exists."),
  only: flag.list("only", "Offer only these."),
  disable: flag.list("disable", "Hide these."),
  readOnly: flag.switch("read-only", "Refuse every write."),
  rateLimit: flag.integer("rate-limit", "Tool calls a minute for one account. 0 turns off every rate limit."),
  trustProxy: flag.switch("trust-proxy", "Read X-Forwarded-For."),
  allowOrigin: flag.list("allow-origin", "Further browser origins.")
}

export const serve = Command.make("serve", flags, (given) =>
  HttpServer.addressFormattedWith((address) =>
    Console.log(`Mob is running. Connect an MCP client to ${address}/mcp`)
  ).pipe(
    Effect.zipRight(Effect.never),
    Effect.provide(
      serverLayer({
        ...given,
        port: given.port ?? DEFAULT_OPTIONS.port,
        host: given.host ?? DEFAULT_OPTIONS.host,
        forgetfulTtl: given.forgetfulTtl ?? DEFAULT_OPTIONS.forgetfulTtl,
        forgetfulGrace: given.forgetfulGrace ?? DEFAULT_OPTIONS.forgetfulGrace,
        signup: given.signup ?? DEFAULT_OPTIONS.signup,
        rateLimit: given.rateLimit ?? DEFAULT_OPTIONS.rateLimit
      })
    )
  )
).pipe(Command.withDescription("Run the HTTP server."))
