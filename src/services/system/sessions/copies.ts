import * as Effect from "effect/Effect"
import { randomUUID } from "node:crypto"
import type { CrmCopies } from "../../copies.ts"
import { SystemDatabase } from "../../database.ts"
import { Passes } from "../passes.ts"

/** A CRM's copies share one pass, which is a row, so that an erasure in one process ends the links of another. */
export const makeCopies = Effect.gen(function* () {
  const { sql, lookUp, run, scrub, write } = yield* SystemDatabase
  const passes = yield* Passes

  const passIdOf = Effect.fnUntraced(function* (crmId: string) {
    for (;;) {
      const row = yield* lookUp(sql<{ id: string }>`SELECT id FROM copy_passes WHERE crm_id = ${crmId}`)
      if (row) return row.id
      yield* write(
        run(sql`
          INSERT INTO copy_passes (id, crm_id, account_id)
          VALUES (${randomUUID()}, ${crmId}, (SELECT id FROM accounts WHERE id = ${crmId})) ON CONFLICT DO NOTHING`)
      )
    }
  })

  const drop = Effect.fnUntraced(
    function* (crmId: string) {
      yield* run(sql`DELETE FROM copy_passes WHERE crm_id = ${crmId}`)
      yield* run(sql`DELETE FROM jobs WHERE crm_id = ${crmId} AND status <> 'working'`)
      yield* scrub
    },
    write,
    Effect.zipRight(passes.review)
  )

  return (crmId: string): CrmCopies => ({
    pass: Effect.suspend(() => Effect.map(passIdOf(crmId), passes.of)),
    drop: Effect.suspend(() => drop(crmId))
  })
})
