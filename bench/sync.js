// CardDAV beside Radicale, where that is installed. Both serve the same cards to the same client.
import { mkdirSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { bearer, signUp } from "../test/fixtures/oauth.ts"
import { send } from "./client.js"
import { besideAnother } from "./files.js"
import { median, printTable, range, repeat, rounded, timed } from "./measure.js"
import { vcardAt } from "./people.js"
import { runMob, scratchFolder, startMob, startRadicale } from "./processes.js"

const COMPARED = 2000
const CARDS_A_REQUEST = 100

const SPACES = 'xmlns:d="DAV:" xmlns:c="urn:ietf:params:xml:ns:carddav" xmlns:s="http://calendarserver.org/ns/"'
const textsOf = (name, xml) => [...xml.matchAll(new RegExp(`<(?:\\w+:)?${name}>([^<]*)`, "g"))].map(([, text]) => text)

const deviceFor = (book, user, password) => {
  const ask = async (method, depth, root, content) => {
    const headers = { authorization: `Basic ${btoa(`${user}:${password}`)}`, depth, "content-type": "application/xml" }
    const { status, text } = await send(method, book, headers, `<${root} ${SPACES}>${content}</${root}>`)
    if (status !== 207) throw new Error(`${method} ${book} answered ${status}: ${text}`)
    return text
  }
  const poll = () => ask("PROPFIND", 0, "d:propfind", "<d:prop><s:getctag/><d:sync-token/></d:prop>")
  const listing = "<d:sync-token/><d:sync-level>1</d:sync-level><d:prop><d:getetag/></d:prop>"
  const fetching = "<d:prop><d:getetag/><c:address-data/></d:prop>"

  /** Polls, lists the book, and fetches every card. */
  const firstSync = async () => {
    await poll()
    const hrefs = textsOf("href", await ask("REPORT", 0, "d:sync-collection", listing))
    const cards = []
    while (hrefs.length > 0) {
      const some = hrefs.splice(0, CARDS_A_REQUEST).map((href) => `<d:href>${href}</d:href>`)
      cards.push(...textsOf("address-data", await ask("REPORT", 0, "c:addressbook-multiget", fetching + some.join(""))))
    }
    return cards.map((card) => card.replaceAll("&#13;", "\r"))
  }
  return { ask, poll, firstSync }
}

/** The very first sync has Mob make its cards, and Radicale fill its cache. */
const measure = async ({ poll, firstSync }, size, polls, timeFirst) => {
  let cards
  const first = await timeFirst(async () => (cards = await firstSync()))
  if (cards.length !== size) throw new Error(`${cards.length} of ${size} cards came.`)
  const later = median(await repeat(3, () => timed(firstSync)))
  return { ...first, later, poll: median(await repeat(polls, () => timed(poll))), cards }
}

const measureMob = async (size) => {
  const mob = await startMob()
  const { person, ...tokens } = await signUp(mob.base)
  await send(
    "POST",
    `${mob.base}/import`,
    bearer(tokens),
    range(size)
      .map((index) => vcardAt(index))
      .join("")
  )
  const password = (await runMob("account", "app-password", `--data-dir=${mob.dataDir}`)).stdout.trim()
  const asking = "<d:prop><c:addressbook-home-set/></d:prop>"
  const root = await deviceFor(`${mob.base}/dav/`, person.email, password).ask("PROPFIND", 0, "d:propfind", asking)
  const device = deviceFor(`${mob.base}${textsOf("href", root).at(-1)}contacts/`, person.email, password)
  const result = await measure(device, size, 2000, (work) => besideAnother(mob, work))
  await mob.stop()
  return result
}

const measureRadicale = async (cards) => {
  const folder = scratchFolder()
  const book = join(folder, "collection-root", "bench", "contacts")
  mkdirSync(book, { recursive: true })
  writeFileSync(join(book, ".Radicale.props"), JSON.stringify({ tag: "VADDRESSBOOK" }))
  cards.forEach((card, index) => writeFileSync(join(book, `${index}.vcf`), card))
  const radicale = await startRadicale(folder)
  if (radicale === undefined) return undefined
  const device = deviceFor(`${radicale.base}/bench/contacts/`, "bench", "bench")
  const result = await measure(device, cards.length, 9, async (work) => ({ millis: await timed(work) }))
  await radicale.stop()
  return { ...result, name: `Radicale ${radicale.version}` }
}

const rowOf = (name, { cards, millis, later, poll, longestWait }) => [
  name,
  rounded(cards.length),
  ...[millis, later, poll, longestWait].map((time) => (time === undefined ? "" : `${rounded(time)} ms`))
]

export const benchmarkSync = async (sizes) => {
  const rows = []
  for (const size of sizes) {
    const mob = await measureMob(size)
    rows.push(rowOf("Mob", mob))
    const radicale = size === COMPARED ? await measureRadicale(mob.cards) : undefined
    if (radicale === undefined) continue
    const ratios = ["millis", "later", "poll"].map((time) => `${rounded(radicale[time] / mob[time])} times`)
    rows.push(rowOf(radicale.name, radicale), ["Radicale takes", "", ...ratios, ""])
  }
  printTable(
    ["Sync", "Cards", "The first device's first sync", "A later device's", "A poll", "Another account's slowest call"],
    rows
  )
}
