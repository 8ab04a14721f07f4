import { AGENDA } from "./001-schema/agenda.ts"
import { BOOKKEEPING } from "./001-schema/bookkeeping.ts"
import { DELIVERY } from "./001-schema/delivery.ts"
import { MEMORIES } from "./001-schema/memories.ts"
import { PEOPLE } from "./001-schema/people.ts"
import { REPLICAS } from "./001-schema/replicas.ts"
import { SYNC } from "./001-schema/sync.ts"
import { SYSTEM } from "./001-schema/system.ts"

/** Each is one script, for the system and every CRM at once. One that has been released is never edited. */
export const migrations = [
  [...SYSTEM, ...REPLICAS, ...DELIVERY, ...PEOPLE, ...MEMORIES, ...AGENDA, ...SYNC, ...BOOKKEEPING].join("\n")
]
