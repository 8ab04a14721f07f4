import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { MOST_SCORED } from "../../src/services/crm/search/global-search.ts"
import { addPerson, call, column, listed, manage, withCrm } from "../fixtures/crm.ts"

const search = (query, more = {}) => call("global_search", { query, ...more })
const found = (query, key = "contact_name") => listed("global_search", { query }, key)
const people = (search, more = {}) => listed("contact_list", { search, ...more }, "name")
const addNote = (contact_id, body, more = {}) => manage("note", "create", { contact_id, body, ...more })

it.effect(
  "a query of spaces has no words and matches nothing, while an empty one is no query",
  withCrm(function* () {
    yield* addPerson("Ilse")
    yield* addNote("Ilse", "Keeps hens")
    expect([yield* found(" \t"), yield* people("  "), yield* listed("note_list", { query: " " }, "id")]).toEqual([
      [],
      [],
      []
    ])
    expect(yield* people("")).toEqual(["Ilse"])
  })
)

describe("what matches", () => {
  const TEXTS = [
    ["Żaneta Bjørnstad of Großenhain", ["zaneta", "BJORNSTAD", "grossenhain", "großenh", "bjorn zan"], ["aneta"]],
    ["Σοφία και Ёлкин, İpek, Nguyễn Đức", ["σοφια", "ΣΟΦ", "елкин", "ipek", "nguyen duc"], []],
    ["مُحَمَّد שָׁלוֹם नमस्ते", ["محمد", "שלום", "नमस्"], []],
    ["D’Arcy at l'Opéra", ["darcy", "d'arcy", "d arcy", "arcy", "opera"], []],
    ["Wilma likes Zoë and Bo", ["wilma's", "zoe’s", "BO'S"], []],
    ["Try 07700 900123 (2 rings) or 07700 900456. 3 is best", ["+44 7700 900123", "+447700900456"], []],
    ["engineering", ["e", "engin", "engineeri", "engineer", "engineers", "engineered"], ["gineer"]],
    ["hoping to study", ["hope", "hoped", "hopi", "studies", "studied", "studying"], ["hopping", "hopped"]],
    ["she ran, and bought knives for the children", ["running", "buy", "knife", "child", "runs"], []],
    ["planned two parties with boxes", ["plans", "planning", "party", "box"], ["planes"]],
    [
      "来月は東京タワーでiPhoneを買う。北、京",
      ["東", "う", "東京", "京タワー", "ﾀﾜｰ", "iphone", "iphoneを"],
      ["北京", "京東"]
    ],
    ["서울에서 만났다", ["서울", "울에", "만났"], ["부산"]],
    ["+44 (0)161 496 0732", ["0732", "4960732", "0161 496 0732", "01614960732", "0044 161 4960732"], ["4960733"]],
    ["030 / 5550 1876", ["+49 30 55501876", "+493055501876", "030-55501876", "501876", "١٨٧٦"], ["+49 40 55501876"]],
    ["(415) 555-0168 x12", ["+1 415 555 0168", "14155550168", "415.555.0168", "555 0168"], ["+1 212 555 0168"]],
    ["علی‌رضا کریمی", ["علي", "كريمي", "علیرضا", "علي رضا"], []],
    ["فاطمة عبدالله", ["فاطمه", "عبد الله"], []],
    ["タナカ と すずき と ｶﾞｰﾃﾞﾝ", ["たなか", "スズキ", "ガーデン", "ｽｽﾞｷ"], ["すすき"]],
    ["Met Ida van der Wal and Bo DeWit ten times", ["vanderwal", "vander wal", "de wit", "dewit", "wal"], ["tent"]],
    ["+49 172 5550123", ["0172 555", "tel:+491725550123"], ["0173 555"]],
    ["8 912 555-01-77", ["+7 912 5550177"], []],
    ["ida.voss+club@post.example", ["IDA.VOSS+club@post.example", "voss", "post.example"], ["ida@post.example"]],
    ["Anne-Marie sent an email on covid-19", ["annemarie", "marie anne", "anne-marie", "e-mail", "covid-19"], []]
  ]
  for (const [text, hits, misses] of TEXTS) {
    it.effect(
      text,
      withCrm(function* () {
        yield* addPerson("Quy", { note: text })
        for (const query of [...hits, ...misses]) {
          const lists = [search(query), call("contact_list", { search: query }), call("note_list", { query })]
          const snippets = (yield* Effect.all(lists)).flatMap((list) => column(list, "snippet"))
          expect(snippets, query).toEqual(hits.includes(query) ? [text, text, text] : [])
        }
      })
    )
  }

  it.effect(
    "finds a name by its title and suffix, and with its particles joined or apart",
    withCrm(function* () {
      yield* addPerson("Ida de la cruz", { name_prefix: "Rabbi", name_suffix: "III" })
      yield* addPerson("Bo Vandermolen")
      for (const query of ["delacruz", "ida lacruz", "rabbi cruz", "ida iii"])
        expect(yield* found(query, "id"), query).toHaveLength(1)
      expect(yield* people("van der molen")).toEqual(["Bo Vandermolen"])
    })
  )

  it.effect(
    "takes any query, and finds nothing for one without words",
    withCrm(function* () {
      yield* addPerson("Quy", { note: "Keeps goats" })
      const long = Array.from({ length: 3000 }, (_, index) => `w${index}`).join(" ")
      const odd = ['"', "'", "( )", "*", "^", "name:", "goats NOT", '"a@b"c', "🐐", "\0", "\ud800", "@ ~ # <", "\u0301"]
      for (const query of [...odd, long, "9".repeat(20_000), "東".repeat(20_000), "z-".repeat(10_000), "0000 0000"]) {
        expect([yield* found(query), yield* people(query)], query.slice(0, 20)).toEqual([[], []])
      }
      expect(yield* found('"goats" (keeps)* '.repeat(500))).toEqual(["Quy"])
    })
  )

  it.effect(
    "covers every kind of record, each once",
    withCrm(function* () {
      const details = { company: "Ferrule", tags: ["rowing"], work_notes: "sabbatical", maiden_name: "Oakes" }
      const { id: contact_id } = yield* addPerson("Ines Marlow", { ...details, birthday: "1980-02-03" })
      yield* addPerson("Theo Brandt")
      yield* manage("address", "add", { contact_id, city: "Tromsø" })
      yield* manage("custom_field", "add", { contact_id, field_name: "Shoe", field_value: "narrow" })
      yield* call("food_preferences_upsert", { contact_id, allergies: ["sesame"], notes: "mild" })
      expect(yield* found("ines ferrule row sabbatical oakes tromso shoe narrow sesame allergy mild", "id")).toEqual([
        contact_id
      ])

      const title = "Kayak"
      yield* addNote(contact_id, "kayak kayak", { title })
      yield* manage("activity", "create", { type: "other", title, participant_contact_ids: ["Ines", "Theo"] })
      yield* manage("life_event", "create", { contact_id, event_type: "new_hobby", title })
      yield* manage("reminder", "create", { contact_id, title, reminder_date: "2031-06-01" })
      yield* manage("gift", "create", { contact_id, name: title })
      yield* manage("debt", "create", { contact_id, amount: 5, direction: "i_owe_them", reason: title })
      yield* manage("task", "create", { title })
      yield* manage("relationship", "add", {
        contact_id,
        related_contact_id: "Theo",
        relationship_type: "parent",
        notes: title
      })
      expect((yield* found("kayak", "entity_type")).sort().join(" ")).toBe(
        "activity debt gift life_event note relationship reminder task"
      )
      expect(column(yield* search("kayak", { entity_types: ["gift", "contact"] }), "entity_type")).toEqual(["gift"])
      expect(yield* found("child", "title")).toEqual(["Ines Marlow is the parent of Theo Brandt"])
      expect(yield* found("ines", "entity_type")).toEqual(["contact"])
      expect((yield* found("theo kayak", "entity_type")).sort()).toEqual(["activity", "relationship"])
      expect((yield* people("kayak")).sort()).toEqual(["Ines Marlow", "Theo Brandt"])
      expect(yield* people("hobby ferrule")).toEqual(["Ines Marlow"])

      yield* call("contact_delete", { contact_id })
      expect(column(yield* search("kayak", { entity_types: ["activity"] }), "contact_name")).toEqual(["Theo Brandt"])
      expect([(yield* search("kayak")).total, yield* found("ines kayak")]).toEqual([2, []])
      expect(yield* people("hobby", { include_deleted: true })).toEqual(["Ines Marlow"])
      yield* call("contact_restore", { contact_id })
      expect((yield* search("kayak")).total).toBe(8)
    })
  )

  it.effect(
    "joins the two halves of an unspaced name",
    withCrm(function* () {
      yield* addPerson("美咲 高橋")
      for (const query of ["高橋美咲", "高橋 美咲", "美咲高橋", "橋美", "咲"])
        expect(yield* people(query), query).toEqual(["高橋美咲"])
    })
  )

  it.effect(
    "tries typos and nicknames only when nothing matches as typed",
    withCrm(function* () {
      yield* addPerson("Margaret Lindqvist", { company: "Ferrule" })
      for (const query of ["peggy", "Nargaret", "magraret ferrule", "lindquist meg", "lindkwist"]) {
        expect(yield* search(query), query).toMatchObject({ total: 1, is_near_match: true })
      }
      expect(yield* found("ferule")).toEqual([])
      yield* addPerson("Peggy Stone")
      expect(yield* search("peggy")).not.toHaveProperty("is_near_match")
      expect(yield* people("peggy")).toEqual(["Peggy Stone"])
    })
  )
})

describe("results", () => {
  it.effect(
    "put a name before a longer name, a detail and a mention",
    withCrm(function* () {
      yield* addPerson("Uma Vane", { note: "Rose, Rose, Rose" })
      yield* addPerson("Tad Wick", { company: "Rose" })
      yield* addPerson("Rosemary Yew")
      yield* addPerson("Rose Zell", { work_notes: "Long hours. ".repeat(300) })
      const order = ["Rose Zell", "Rosemary Yew", "Tad Wick", "Uma Vane"]
      expect([yield* found("rose"), yield* people("rose")]).toEqual([order, order])
      expect(yield* people("rose", { sort_by: "name" })).toEqual(order.toReversed())
    })
  )

  it.effect(
    "combine with a list's filters",
    withCrm(function* () {
      yield* addPerson("Uma Vane", { status: "archived", tags: ["choir"], note: "Sings alto" })
      yield* addPerson("Tad Wick", { note: "Sang bass" })
      const { id } = yield* addNote("Tad", "Singing lessons", { is_pinned: true })
      expect(yield* people("sing", { sort_by: "name" })).toEqual(["Uma Vane", "Tad Wick"])
      expect(yield* people("sing", { status: "active" })).toEqual(["Tad Wick"])
      expect(yield* people("sing", { tags: ["choir"] })).toEqual(["Uma Vane"])
      const notes = (more) => listed("note_list", { query: "sing", ...more }, "body")
      expect(yield* notes({})).toEqual(["Singing lessons", "Sang bass", "Sings alto"])
      yield* manage("note", "delete", { id })
      expect(yield* notes({ contact_id: "Tad" })).toEqual(["Sang bass"])
      expect(yield* notes({ contact_id: "Tad", include_deleted: true })).toHaveLength(2)
    })
  )

  it.effect(
    "show every matched word of a long text, as it was written",
    withCrm(function* () {
      const filler = "Nothing much to tell here. ".repeat(40)
      const unspaced = "あいうえお".repeat(80)
      yield* addPerson("Quy", { note: `${filler}Málaga ${filler}+34 600 555 012 ${unspaced}京都駅${unspaced} Swam.` })
      const [snippet] = yield* found("malaga 600555012 京都駅 swimming", "snippet")
      for (const words of ["Málaga", "600 555 012", "京都駅", "Swam"]) expect(snippet).toContain(words)
      expect(snippet.length).toBeLessThan(300)
    })
  )

  it.effect(
    "page through more matches than are scored, each once",
    withCrm(function* () {
      yield* addPerson("Otter Quy")
      const activities = Array(50).fill({ type: "other", title: "otter", participant_contact_ids: ["Quy"] })
      for (let made = 0; made <= MOST_SCORED; made += 50) yield* call("batch_create_activities", { activities })
      const ids = []
      for (let page = 1; page <= 9; page++) ids.push(...column(yield* search("otter", { page, per_page: 70 }), "id"))
      const { total } = yield* search("otter")
      expect([ids.length, new Set(ids).size, total]).toEqual(Array(3).fill(MOST_SCORED + 51))
    })
  )
})
