/** Who is syncing. */
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { Author } from "../../services/crm/history/author.ts"
import { onPass } from "../../services/pass.ts"
import { Devices } from "../../services/system/accounts/devices.ts"
import { ServerConfig } from "../../services/system/config.ts"
import { Passes } from "../../services/system/passes.ts"
import { Sessions } from "../../services/system/sessions/sessions.ts"
import { Visit } from "../guard.ts"
import { Refusal } from "../responses.ts"

export class Syncer extends Context.Tag("Syncer")<
  Syncer,
  { readonly accountId: string; readonly email: string; readonly isReadOnly: boolean }
>() {}

const challenge = () =>
  new Refusal({
    status: 401,
    code: "unauthorized",
    message: "This needs your email address and a device password, which the account page makes.",
    headers: { "www-authenticate": 'Basic realm="Mob", charset="UTF-8"' }
  })

/** Serves the device whose password the request has, for as long as that lasts. */
export const asDevice = Effect.fnUntraced(function* <A, E, R>(serve: Effect.Effect<A, E, R>) {
  const { authorization = "" } = (yield* HttpServerRequest).headers
  const basic = Buffer.from(/^basic +(\S+)$/i.exec(authorization)?.[1] ?? "", "base64").toString()
  const [, email, password] = /^(.*):(.+)$/s.exec(basic) ?? []
  // Clients ask without a password first, which is no failed sign-in.
  if (email === undefined || password === undefined) return yield* challenge()
  const device = yield* (yield* Devices).authenticate({ email, password, ipAddress: (yield* Visit).ipAddress })
  if (device === undefined) return yield* challenge()
  const isReadOnly = device.is_read_only === 1 || (yield* ServerConfig).readOnly
  const work = serve.pipe(
    Effect.provideService(Syncer, { accountId: device.account_id, email: device.email, isReadOnly }),
    Effect.provideService(Author, { id: device.id, name: device.name })
  )
  return yield* onPass((yield* Passes).of(device.id), work, challenge)
})

export const inBook = <A, E, R>(work: Effect.Effect<A, E, R>) =>
  Effect.flatMap(Effect.all([Sessions, Syncer]), ([{ use }, { accountId }]) => use(accountId, work))
