import * as Layer from "effect/Layer"
import { Accounts } from "../services/system/accounts/accounts.ts"
import { Devices } from "../services/system/accounts/devices.ts"
import { SignIns } from "../services/system/accounts/sign-ins.ts"
import { Uploads } from "../services/system/accounts/uploads.ts"

/** What a mode with accounts adds to the system's services, on either engine. */
export const AccountServices = Layer.mergeAll(Accounts.Default, Devices.Default, SignIns.Default, Uploads.Default)
