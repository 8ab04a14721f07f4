/** Mutates sample files. FUZZ_SECONDS makes it run for that long, and FUZZ_SEED picks other mutations. */
import { Cause, Effect, Exit } from "effect"
import iconv from "iconv-lite"
import { readFileSync } from "node:fs"
import { expect } from "vitest"
import { Importer } from "../../../src/services/crm/import/importer.ts"
import { monicaExport } from "../../fixtures/files/monica.ts"
import { zipOf } from "../../fixtures/files/packed.ts"
import { CARD, LDIF, MARKDOWN, SHEET, TAKEOUT, WORKBOOK_PARTS } from "../../fixtures/files/samples.ts"
import { elsewhere } from "../../fixtures/files/transfer.ts"
import { it } from "@effect/vitest"

const SECONDS = Number(process.env.FUZZ_SECONDS ?? 0)
const SEED = Number(process.env.FUZZ_SEED ?? 1)
const FILES_IN_A_CRM = 50
const QUICK_ROUNDS = 6

const SAMPLES = [
  CARD,
  SHEET,
  iconv.encode(SHEET, "windows-1252"),
  iconv.encode(SHEET, "utf-16"),
  LDIF,
  MARKDOWN,
  monicaExport,
  readFileSync("test/fixtures/releases/0.1.0/export.json"),
  JSON.stringify({
    version: "1.0",
    contacts: [{ id: "1", first_name: "Nia", is_me: 1 }],
    notes: [{ id: "2", contact_id: "1", body: "Rye" }]
  })
]
const ARCHIVES = [WORKBOOK_PARTS, TAKEOUT, { "a.csv": SHEET, "b.ldif": LDIF }]
const TOKENS = [
  ...['"', ",", ";", ":", "|", "\\", "\n", "\r\n ", "=", "<", "&#0;", "&#xd800;", "\0", "\xff", "\xe2\x80", " ::: "],
  ...["", " ", "-1", "0", "1e999", "99999999999999999999", "0000-00-00", "9999-12-31", "2031-02-30", "--02-29"],
  ...["null", "true", "[]", "{}", "[[]]", "__proto__", "constructor", "x".repeat(600), "\\ud800"]
]

const mutatorFrom = (seed) => {
  let state = seed
  const below = (limit) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit)
  const pick = (items) => items[below(items.length)]
  const replaceOne = (text, pattern, by) => {
    const matches = [...text.matchAll(pattern)]
    const { 0: found = "", index = 0 } = pick(matches) ?? {}
    return text.slice(0, index) + by(found, pick(matches)?.[0] ?? "") + text.slice(index + found.length)
  }
  const JSON_VALUE = /(?<=": ?)("[^"]*"|[\w.-]+)/g
  const mutations = [
    (text, at) => text.slice(0, at) + String.fromCharCode(below(256)) + text.slice(at + 1),
    (text, at) => text.slice(0, at) + pick(TOKENS) + text.slice(at),
    (text, at) => text.slice(0, at) + text.slice(at + below(40)),
    (text, at) => text.slice(0, at) + text.slice(at, at + below(80)).repeat(below(30)) + text.slice(at),
    (text, at) => text.slice(0, at),
    (text) => replaceOne(text, /[\w.@-]+/g, () => pick(TOKENS)),
    (text) => replaceOne(text, /\d+/g, () => pick(TOKENS)),
    (text) => replaceOne(text, /.+/g, (_, other) => other)
  ]
  // These leave JSON valid, so that they get past its parser.
  const ofJson = [
    (text) => replaceOne(text, JSON_VALUE, (_, other) => other),
    (text) => replaceOne(text, JSON_VALUE, () => JSON.stringify(pick(TOKENS))),
    (text) =>
      replaceOne(text, JSON_VALUE, () =>
        pick(["null", "[]", "{}", "[null]", "-1", "0", "1.5", "1e999", "1e18", "true"])
      )
  ]
  const mutated = (file) => {
    let text = Buffer.from(file).toString("latin1")
    const choices = text.startsWith("{") && below(5) > 0 ? ofJson : mutations
    for (let left = 1 + below(4); left > 0; left--) text = pick(choices)(text, below(text.length))
    return Buffer.from(text, "latin1")
  }
  const repacked = (files) => {
    const path = pick(Object.keys(files))
    return below(4) > 0 ? zipOf({ ...files, [path]: mutated(files[path]) }) : mutated(zipOf(files))
  }
  return () => ({
    file: below(4) > 0 ? mutated(pick(SAMPLES)) : repacked(pick(ARCHIVES)),
    options: {
      date_order: pick(["dmy", undefined]),
      encoding: below(8) > 0 ? undefined : pick(["cp1251", "shift_jis", "utf-16"])
    }
  })
}

it.live(
  "gives every mutated file a report or a refusal",
  () =>
    Effect.gen(function* () {
      const end = Date.now() + SECONDS * 1000
      const outcomes = { reports: 0, refusals: 0 }
      const faults = new Map()
      for (let seed = SEED; SECONDS > 0 ? Date.now() < end : seed < SEED + QUICK_ROUNDS; seed++) {
        const next = mutatorFrom(Math.imul(seed, 0x9e3779b1))
        yield* elsewhere(function* () {
          const { importFile } = yield* Importer
          for (let count = 0; count < FILES_IN_A_CRM; count++) {
            const { file, options } = next()
            const exit = yield* Effect.exit(importFile(file, options))
            if (Exit.isSuccess(exit)) outcomes.reports++
            else if (Cause.isFailType(exit.cause) && /InvalidInput|LimitExceeded/.test(exit.cause.error._tag))
              outcomes.refusals++
            else faults.set(Cause.pretty(exit.cause).slice(0, 600), `FUZZ_SEED=${seed}, file ${count}`)
          }
        })
        // Lets the runner hear from its worker.
        yield* Effect.sleep(1)
      }
      if (SECONDS > 0) console.log(outcomes)
      expect([...faults]).toEqual([])
      expect(Math.min(outcomes.reports, outcomes.refusals)).toBeGreaterThan(FILES_IN_A_CRM)
    }),
  (SECONDS + 120) * 1000
)
