import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { Owner } from "../services/crm/people/owner.ts"
import { CrmDatabase } from "../services/database.ts"
import { CrmServices } from "./crm-services.ts"
import { crmMigrations } from "./sqlite/migrations/crm/index.ts"
import { type Location, openDatabase } from "./sqlite/open-database.ts"

/**
 * The database is a CRM's only resource. Its services need no scope of their own, and the scopes that building them
 * leaves behind would take as much memory as they do, so those are closed at once.
 */
const Services = Layer.effectContext(Effect.scoped(Layer.build(CrmServices)))

/** A CRM over its own database. It is fresh, because a memoized layer would give two people one database. */
export const crmLayer = (location: Location, owner: Context.Tag.Service<Owner>) =>
  Services.pipe(
    Layer.provideMerge(Layer.scoped(CrmDatabase, openDatabase(location, crmMigrations))),
    Layer.provide(Layer.succeed(Owner, owner)),
    Layer.fresh
  )
