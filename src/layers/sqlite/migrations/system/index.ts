import { accounts } from "./001-accounts.ts"
import { mcp } from "./002-mcp.ts"
import { signIns } from "./003-sign-ins.ts"
import { keys } from "./004-keys.ts"
import { copyPasses } from "./005-copy-passes.ts"
import { logLevels } from "./006-log-levels.ts"
import { delivery } from "./007-delivery.ts"
import { apps } from "./008-apps.ts"
import { devices } from "./009-devices.ts"

export const systemMigrations = [accounts, mcp, signIns, keys, copyPasses, logLevels, delivery, apps, devices]
