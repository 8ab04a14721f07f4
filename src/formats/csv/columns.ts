/** What the columns of a sheet hold. Some headings mean one thing or another by the company that they keep. */
import { FOOD_LISTS } from "../../domain/records/food-preferences.ts"
import { type Column, columnFromWords, CUSTOM, holdsName, type Part } from "./column.ts"
import { layoutOf } from "./layouts.ts"
import type { Meaning } from "./vocabulary/language.ts"
import { keyOf, meaningOf } from "./vocabulary/lookup.ts"

/** CRMs put a field under its object: Twenty's "Name / First Name", Pipedrive's "Person - Email - Work". */
const OWNER = /^(?:(?:name|emails|phones|location) \/ |(?:person|contact)(?: - |: |\.))/i
/** A form asks its headings, and says how to answer them. */
const QUESTION = /^(?:what(?:['’]s| is) )?your (?!name$)/i
const HINT = / ?\((?:required|optional|(?:dd?|mm?|yyyy|yy|tt|jj|jjjj|aaaa)(?:[-/. ]+[a-z]{1,4}){1,2})\)$/i
/** Whom a list is of. Beside a plain Name, these columns are about somebody else. */
const ROLE = /^(?:guest|member|customer|client|attendee|participant|student|employee|volunteer)(?:['’]s)?[ _]/i
/** Beside a street, these are its house number. */
const BARE_NUMBER = /^(nr|no|n|number|nummer|numero|дом)$/
/** Headings that are no word for what they hold: Spanish for a home phone or address, and Japan's postal mark. */
const ABRIDGED = new Map([
  ["particular", "home phone"],
  ["particular 2", "home phone 2"],
  ["domicilio", "address"],
  ["〒", "postal code"]
])

/** In Mob's own sheets. */
const FOOD_COLUMNS = new Map<string, Column>([
  ...FOOD_LISTS.map((part) => [keyOf(part), { is: "food", part }] as const),
  ["foodnotes", { is: "food", part: "notes" }]
])

interface Sheet {
  readonly meanings: ReadonlyArray<Meaning | undefined>
  readonly has: (...meanings: ReadonlyArray<Meaning>) => boolean
  readonly isGoogles: boolean
}

const birthPart = (part: string): Column => ({ is: "part", group: "birthday", instance: "", part })

const nameColumn = (index: number, { meanings, has }: Sheet): Column => {
  if (has("first_name") === has("last_name") || meanings.lastIndexOf("name") > index) return { is: "fullName" }
  return { is: "restOfName", field: has("first_name") ? "last_name" : "first_name" }
}

/** French Outlook has two columns called Titre: the honorific before the name, and the job after it. */
const titleColumn = (index: number, { meanings, has }: Sheet): Column => {
  const isRepeated = meanings.indexOf("title") !== meanings.lastIndexOf("title")
  if (isRepeated && meanings.indexOf("title") < index) return { is: "field", field: "job_title" }
  const isBeforeName = meanings[index + 1] === "first_name"
  if (isRepeated || (has("job_title") && (isBeforeName || has("name_suffix"))))
    return { is: "title", otherwise: "name_prefix" }
  return { is: "title", otherwise: has("job_title") ? undefined : "job_title" }
}

const columnMeaning = (meaning: Meaning, index: number, sheet: Sheet): Column => {
  const { has, meanings } = sheet
  const hasBirthParts = has("birthMonth") || (has("birthYear") && has("month"))
  switch (meaning) {
    case "name":
      return nameColumn(index, sheet)
    case "title":
      return titleColumn(index, sheet)
    case "salutation":
      return { is: "title" }
    case "profession": {
      const hasJob = has("job_title") || meanings.indexOf("title") !== meanings.lastIndexOf("title")
      return hasJob ? CUSTOM : { is: "field", field: "job_title" }
    }
    case "birthday":
      return hasBirthParts && !has("birthDay", "day") ? birthPart("day") : { is: "field", field: meaning }
    case "birthYear":
    case "birthMonth":
    case "birthDay":
      return birthPart(meaning.slice("birth".length).toLowerCase())
    case "year":
    case "month":
    case "day": {
      const isBesideBirth = meanings
        .slice(Math.max(0, index - 2), index + 3)
        .some((other) => /^birth[YMD]/.test(other ?? ""))
      return hasBirthParts && isBesideBirth ? birthPart(meaning) : CUSTOM
    }
    case "labels":
      return { is: sheet.isGoogles ? "groups" : "tags" }
    case "fullName":
    case "familyFirstName":
    case "secondSurname":
    case "callingCode":
    case "uid":
    case "note":
    case "tags":
    case "groups":
    case "anniversary":
    case "connection":
    case "setting":
      return { is: meaning }
    default:
      return { is: "field", field: meaning }
  }
}

const isPlace = (column: Column | undefined): column is Part => column?.is === "part" && column.group === "address"

/** A bare "City" after "Home Address" is the home's, and a heading that comes again begins another address. */
const withPlacesApart = (columns: ReadonlyArray<Column>, keys: ReadonlyArray<string>) => {
  const placed: Array<Column> = []
  const taken = new Set<string>()
  for (const [index, column] of columns.entries()) {
    if (!isPlace(column)) {
      placed.push(column)
      continue
    }
    const previous = placed.at(-1)
    const slot = column.part === "street" ? keys[index] : column.part
    const joinsPrevious = isPlace(previous) && column.instance === "" && (column.part !== "street" || !previous.label)
    let place = joinsPrevious ? { ...previous, part: column.part } : column
    if (column.instance === "" && taken.has(`${place.instance} ${slot}`)) place = { ...column, instance: `#${index}` }
    taken.add(`${place.instance} ${slot}`)
    placed.push(place)
  }
  return placed
}

/** "E-mail 2 Type" is a label only where an "E-mail 2 - Value" goes with it. */
const withoutLoneLabels = (columns: ReadonlyArray<Column>) => {
  const groupOf = ({ group, instance }: Part) => `${group} ${instance}`
  const filled = new Set(
    columns.flatMap((column) => (column.is === "part" && column.part !== "label" ? groupOf(column) : []))
  )
  return columns.map((column): Column => {
    if (column.is !== "part" || filled.has(groupOf(column))) return column
    return column.group === "email" ? { is: "setting" } : CUSTOM
  })
}

const withHouseNumbers = (columns: ReadonlyArray<Column>, keys: ReadonlyArray<string>) =>
  columns.map((column, index): Column => {
    const street = [columns[index - 1], columns[index + 1]].filter(isPlace).find(({ part }) => part === "street")
    return street && BARE_NUMBER.test(keys[index] ?? "") ? { ...street, part: "housenumber" } : column
  })

const columnsNamed = (headings: ReadonlyArray<string>): Array<Column> => {
  const layout = layoutOf(headings)
  const keys = headings.map((heading, index) =>
    keyOf(
      layout?.[index] ||
        ABRIDGED.get(heading.trim().toLowerCase()) ||
        heading.trim().replace(OWNER, "").replace(QUESTION, "").replace(HINT, "")
    )
  )
  const meanings = keys.map(meaningOf)
  const present = new Set(meanings)
  const sheet: Sheet = {
    meanings,
    has: (...wanted) => wanted.some((meaning) => present.has(meaning)),
    isGoogles: keys.some((key) => /^(mobid|fileas|\D+1value)$/.test(key))
  }
  const hasHomeTown = keys.includes("ortprivat")
  const columns = keys.map((key, index) => {
    const food = FOOD_COLUMNS.get(key)
    if (food && keys.includes("mobid")) return food
    // German Outlook's "Location" is no third town.
    if (key === "ort" && hasHomeTown) return CUSTOM
    const meaning = meanings[index]
    return meaning ? columnMeaning(meaning, index, sheet) : (columnFromWords(key) ?? CUSTOM)
  })
  return withoutLoneLabels(withPlacesApart(withHouseNumbers(columns, keys), keys))
}

export const columnsFor = (headings: ReadonlyArray<string>): Array<Column> => {
  const columns = columnsNamed(headings)
  const [role] = columns.some(holdsName) ? [] : headings.flatMap((heading) => ROLE.exec(heading)?.[0] ?? [])
  return role === undefined ? columns : columnsNamed(headings.map((heading) => heading.replace(role, "")))
}
