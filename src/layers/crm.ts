import type * as Context from "effect/Context"
import * as Layer from "effect/Layer"
import { CrmServices } from "../services/crm/crm.ts"
import { Owner } from "../services/crm/owner.ts"
import { CrmDatabase } from "../services/database.ts"
import { crmMigrations } from "./migrations/crm/index.ts"
import { type Location, openDatabase } from "./open-database.ts"

/** A CRM over its own database. It is fresh, because a memoized layer would give two people one database. */
export const crmLayer = (location: Location, owner: Context.Tag.Service<Owner>) =>
  CrmServices.pipe(
    Layer.provideMerge(Layer.scoped(CrmDatabase, openDatabase(location, crmMigrations))),
    Layer.provide(Layer.succeed(Owner, owner)),
    Layer.fresh
  )
