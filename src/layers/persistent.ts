import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { CrmFiles } from "../services/system/accounts/accounts.ts"
import { ServerConfig } from "../services/system/config.ts"
import { accountSessions } from "../services/system/sessions/account-sessions.ts"
import { AccountServices } from "./account-services.ts"
import { crmOnDemand } from "./crm-on-demand.ts"
import { accountFile, eraseAccountFiles, prepareDataFolder, systemFile } from "./sqlite/data-folder.ts"
import { systemLayer } from "./system.ts"

const crmFiles = (dataDir: string) =>
  Layer.succeed(CrmFiles, {
    create: (account) =>
      Effect.asVoid(Effect.scoped(Layer.build(crmOnDemand({ path: accountFile(dataDir, account.id) }, account)))),
    erase: (accountId) => eraseAccountFiles(dataDir, accountId)
  })

/** Accounts, each with a file in the data folder. */
export const PersistentMode = Layer.unwrapEffect(
  Effect.gen(function* () {
    const { dataDir } = yield* ServerConfig
    yield* prepareDataFolder(dataDir)
    return accountSessions((account) =>
      crmOnDemand({ path: accountFile(dataDir, account.id), mustExist: true }, account)
    ).pipe(
      Layer.provideMerge(AccountServices),
      Layer.provide(crmFiles(dataDir)),
      Layer.provideMerge(systemLayer({ path: systemFile(dataDir) }))
    )
  })
)
