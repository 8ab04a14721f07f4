import { FastCheck as fc } from "effect"
import { expect, it } from "vitest"
import { startSyncing } from "../../fixtures/devices.ts"
import { cardOf, groupOf, linesOf, membersOf, valuesOf, vcard } from "../../fixtures/sync.ts"

/** `FUZZ_SEEDS=100` makes a long run. */
const SEEDS = Array.from({ length: Number(process.env.FUZZ_SEEDS ?? 3) }, (_, index) => index + 1)
const STEPS = 90
const CHOIR = "choir"

/** What a card says, as a set: its numbers, its title, its note and its unknown lines. Each is unique in a run. */
const factsOn = (card) => [
  ...valuesOf(card, "TEL").map((phone) => `TEL ${phone.replace(/\D/g, "")}`),
  ...["TITLE", "NOTE"].flatMap((name) => valuesOf(card, name).map((value) => `${name} ${value}`)),
  ...linesOf(card).filter((line) => line.startsWith("X-FACT"))
]

const without = (facts, start) => facts.filter((fact) => !fact.startsWith(start))

/** As an iPhone writes a card again: other groups, other spellings, and the same meaning. */
const respelled = (lines, nth) =>
  lines.map((line) =>
    line
      .replace(/^item(\d+)/, (_, number) => `item${Number(number) + 1}`)
      .replace(/^(.*TEL.*:)\+1\D*(\d{3})\D*(\d{3})\D*(\d{4})$/, nth % 2 ? "$1+1 ($2) $3-$4" : "$1+1$2$3$4")
      .replaceAll("TYPE=", "type=")
  )

/** It works offline, and lets the server's card win a conflict. `onSaved` hears of each write that the server took. */
const offlineDevice = ({ client, book }, onSaved) => {
  const cards = new Map()
  /** A deleted card has no text here. */
  const unsent = new Map()
  let syncToken

  const push = async ([uid, data]) => {
    const vCard = { url: `${book.url}${uid}.vcf`, data, etag: cards.get(uid)?.etag }
    if (data === undefined && !cards.has(uid)) return
    const { status } = await (data === undefined
      ? client.deleteVCard({ vCard })
      : cards.has(uid)
        ? client.updateVCard({ vCard })
        : client.createVCard({ addressBook: book, filename: `${uid}.vcf`, vCardString: data }))
    expect([201, 204, 404, 409, 412]).toContain(status)
    if (status < 300) onSaved(uid, data)
  }

  const pull = async () => {
    const props = { "d:getetag": {}, "card:address-data": {} }
    const rows = await client.syncCollection({ url: book.url, props, syncLevel: 1, syncToken })
    syncToken = rows[0].raw.multistatus.syncToken
    return rows.flatMap(({ href = "", status, props }) => {
      const [, uid] = /([^/]+)\.vcf$/.exec(href) ?? []
      if (status === 404) cards.delete(uid)
      else if (uid) cards.set(uid, { etag: props.getetag, data: `${props.addressData.trim()}\r\n` })
      return uid ?? []
    })
  }

  return {
    cards,
    /** The cards as its user sees them. */
    shown: () => new Map([...[...cards].map(([uid, { data }]) => [uid, data]), ...unsent]),
    set: (uid, data) => unsent.set(uid, data),
    sync: async () => {
      // The group goes first, before the new people whom it may list.
      for (const change of [...unsent].sort()) await push(change)
      unsent.clear()
      return pull()
    }
  }
}

it.each(SEEDS)("two devices and an assistant converge, with nothing lost or doubled (seed %i)", async (seed) => {
  const server = await startSyncing()
  const call = async (name, args) => {
    const result = await server.call(name, args)
    expect(result.error, `${name} ${JSON.stringify(args)}`).toBeUndefined()
    return result
  }
  /** What must be true, by UID. `away` is how someone left the book. */
  let people = new Map()
  const present = () => [...people.keys()].filter((uid) => !people.get(uid).away)
  /** A group may go on waiting for someone who was never sent. */
  const everyone = new Set()
  let listed = []
  const onSaved = (uid, card) => {
    everyone.add(uid)
    if (uid === CHOIR) {
      listed = membersOf(card)
      for (const person of people.values())
        person.sings = person.uids.some((one) => listed.includes(one)) || (person.sings && person.away !== undefined)
    } else if (card === undefined) people.get(uid).away = "deleted"
    else
      people.set(uid, {
        sings: listed.includes(uid),
        uids: [uid],
        secrets: [],
        ...people.get(uid),
        facts: factsOn(card)
      })
  }
  const devices = [
    offlineDevice(await server.addDevice("A"), onSaved),
    offlineDevice(await server.addDevice("B"), onSaved)
  ]

  const deviceSteps = [
    (device, nth) => device.set(`p${nth}`, cardOf(`P${nth} Venn`, `TEL:+1 202 555 ${1000 + nth}`)),
    ...[
      (lines, nth) => [...lines, `item${nth}00.TEL:+1 202 555 ${1000 + nth}`, `item${nth}00.X-ABLabel:Boat`],
      (lines) => lines.filter((line) => line !== lines.find((one) => /TEL/.test(one))),
      (lines, nth) => [...without(lines, "TITLE"), `TITLE:t${nth}`],
      (lines, nth) => [...without(lines, "NOTE"), `NOTE:n${nth}`],
      (lines, nth) => [...lines, `X-FACT${nth};A=b:c`]
    ].map(
      (change) => (device, nth, uid, card) => device.set(uid, vcard(...respelled(change(linesOf(card), nth), nth)))
    ),
    (device, nth, uid) => nth % 2 === 0 && device.set(uid, undefined),
    (device, _, uid) => {
      const members = membersOf(device.shown().get(CHOIR))
      device.set(
        CHOIR,
        groupOf("Choir", members.includes(uid) ? members.filter((one) => one !== uid) : [...members, uid])
      )
    },
    ...Array(3).fill((device) => device.sync())
  ]

  const toolSteps = [
    async (contact_id, person, nth) => {
      await call("contact_method_manage", {
        action: "add",
        contact_id,
        type: "phone",
        value: `+1 202 555 ${1000 + nth}`,
        label: "Kiln",
        is_primary: nth % 2 === 0
      })
      person.facts.push(`TEL 1202555${1000 + nth}`)
    },
    async (contact_id, person, nth) => {
      const [{ id, value } = {}] = (await call("contact_get", { contact_id })).contact_methods ?? []
      if (id === undefined) return
      await call("contact_method_manage", { action: "update", id, value: `+1 202 555 ${1000 + nth}` })
      person.facts = [...without(person.facts, `TEL ${value.replace(/\D/g, "")}`), `TEL 1202555${1000 + nth}`]
    },
    async (contact_id, person, nth) => {
      await call("contact_update", { contact_id, job_title: `t${nth}`, note: `secret${nth}` })
      person.facts = [...without(person.facts, "TITLE"), `TITLE t${nth}`]
      person.secrets.push(`secret${nth}`)
    },
    async (contact_id, person) => {
      await call("tag_manage", { action: person.sings ? "untag_contact" : "tag_contact", contact_id, name: "Choir" })
      person.sings = !person.sings
    },
    async (contact_id, person) => {
      await call("contact_update", { contact_id, status: "archived" })
      person.away = "archived"
    },
    async () => {
      const [uid, person] = [...people].find(([, { away }]) => away) ?? []
      if (person?.away === "deleted") await call("contact_restore", { contact_id: `${uid} Venn` })
      else if (person) await call("contact_update", { contact_id: `${uid} Venn`, status: "active" })
      if (person) person.away = undefined
    },
    async (contact_id, person) => {
      const uid = present().find((other) => people.get(other) !== person)
      if (uid === undefined) return
      await call("contact_merge", { primary_contact_id: contact_id, secondary_contact_id: `${uid} Venn` })
      const { facts, secrets, sings, uids } = people.get(uid)
      const kept = ["TITLE", "NOTE"].filter((name) => person.facts.some((fact) => fact.startsWith(name)))
      const hidden = kept.includes("NOTE") ? facts.flatMap((fact) => /^NOTE (.*)/.exec(fact)?.[1] ?? []) : []
      person.facts.push(...kept.reduce(without, facts))
      person.secrets.push(...secrets, ...hidden)
      person.sings ||= sings
      person.uids.push(...uids)
      people.delete(uid)
    }
  ]

  const latestChange = async () => (await call("change_manage", { action: "list", per_page: 1 })).data[0].id
  devices[0].set(CHOIR, groupOf("Choir", []))
  for (const nth of [901, 902, 903]) deviceSteps[0](devices[0], nth)
  for (const device of devices) await device.sync()

  const choices = fc.sample(fc.tuple(...Array(4).fill(fc.noBias(fc.nat(9239)))), { seed, numRuns: STEPS })
  for (const [nth, [actor, step, target, luck]] of choices.entries()) {
    const device = devices[actor % 3]
    const uids = device ? [...device.shown()].flatMap(([uid, data]) => (data && uid !== CHOIR ? uid : [])) : present()
    const uid = uids[target % uids.length]
    if (device) await deviceSteps[uid ? step % deviceSteps.length : 0](device, nth, uid, device.shown().get(uid))
    else if (uid) {
      const [before, earlier] = [structuredClone(people), await latestChange()]
      await toolSteps[step % toolSteps.length](`${uid} Venn`, people.get(uid), nth)
      const id = await latestChange()
      if (luck % 4 > 0 || id === earlier) continue
      await call("change_manage", { action: "undo", id })
      people = before
    }
  }

  for (const device of [...devices, ...devices]) await device.sync()
  expect(await Promise.all(devices.map((device) => device.sync()))).toEqual([[], []])
  const [{ cards }, other] = devices
  expect(other.cards).toEqual(cards)
  expect([...cards.keys()].sort()).toEqual([CHOIR, ...present()].sort())
  expect(
    membersOf(cards.get(CHOIR).data)
      .filter((uid) => everyone.has(uid))
      .sort()
  ).toEqual(
    present()
      .filter((uid) => people.get(uid).sings)
      .sort()
  )
  expect((await call("contact_list")).total).toBe(present().length)
  for (const uid of present()) {
    const { facts, secrets } = people.get(uid)
    expect(factsOn(cards.get(uid).data).sort(), uid).toEqual(facts.toSorted())
    const { id, contact_methods = [], job_title } = await call("contact_get", { contact_id: `${uid} Venn` })
    const notes = (await call("note_list", { contact_id: id, per_page: 100 })).data.filter(({ title }) => !title)
    const inMob = [
      ...contact_methods.map(({ value }) => `TEL ${value.replace(/\D/g, "")}`),
      ...(job_title ? [`TITLE ${job_title}`] : []),
      ...notes.map(({ body }) => (secrets.includes(body) ? body : `NOTE ${body}`))
    ]
    expect(inMob.sort(), uid).toEqual([...without(facts, "X-FACT"), ...secrets].sort())
  }
})
