import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { Owner } from "../services/crm/people/owner.ts"
import type { TextIndex } from "../services/crm/search/text-index.ts"
import { CrmDatabase } from "../services/database.ts"
import { CrmServices } from "./crm-services.ts"
import { crmMigrations } from "./sqlite/migrations/crm/index.ts"
import { type Location, openDatabase } from "./sqlite/open-database.ts"
import { SqliteTextIndex } from "./sqlite/text-index.ts"

/**
 * The database is a CRM's only resource. Its services need no scope of their own, and the scopes that building them
 * leaves behind would take as much memory as they do, so those are closed at once.
 */
const Services = Layer.effectContext(Effect.scoped(Layer.build(CrmServices)))

/** What an engine gives a CRM. */
type CrmStorage = CrmDatabase | TextIndex

/** A CRM on either engine. It is fresh, because a memoized layer would give two people one database. */
export const crmOver = <E, R>(storage: Layer.Layer<CrmStorage, E, R>, owner: Context.Tag.Service<Owner>) =>
  Services.pipe(Layer.provideMerge(storage), Layer.provide(Layer.succeed(Owner, owner)), Layer.fresh)

const sqliteStorage = (location: Location) =>
  Layer.provideMerge(SqliteTextIndex, Layer.scoped(CrmDatabase, openDatabase(location, crmMigrations)))

/** A CRM over a SQLite database of its own. */
export const crmLayer = (location: Location, owner: Context.Tag.Service<Owner>) =>
  crmOver(sqliteStorage(location), owner)
