/** What a column holds, told from its heading: case, accents, spacing and punctuation do not matter. */
import { foldedWords } from "../../domain/text.ts"
import { type CardField, type MethodType, methodTypeNamed, MOB_FIELDS } from "../card.ts"

export type Column =
  | { readonly is: "field"; readonly field: CardField }
  | { readonly is: "method"; readonly type: MethodType; readonly label?: string }
  /** One part of something that several columns make up: an address, a birthday, one of Google's numbered groups. */
  | { readonly is: "part"; readonly group: string; readonly instance: string; readonly part: string }
  | {
      readonly is: "fullName" | "uid" | "note" | "tags" | "labels" | "anniversary" | "connection" | "setting" | "custom"
    }

export const keyOf = (heading: string): string => foldedWords(heading.slice(0, 200)).join("")

const whole = (alternatives: string) => new RegExp(`^(?:${alternatives.replaceAll(" ", "|")})$`)

const FIELDS: ReadonlyArray<readonly [CardField, string]> = [
  ["first_name", "first(name)? fname givennames? forenames? vorname prenom nombre nome voornaam fornamn"],
  ["middle_name", "middle(name)? additionalname weiterevornamen zweitervorname deuxiemeprenom segundonombre"],
  [
    "last_name",
    "last(name)? lname surname familyname nachname familienname nomdefamille apellidos? cognome sobrenome achternaam efternamn"
  ],
  ["nickname", "nick(name)? spitzname surnom apodo"],
  ["maiden_name", "maidenname geburtsname"],
  [
    "company",
    "company(name)? organi[sz]ation1?(name)? employer firma unternehmen societe entreprise empresa organizacion azienda societa bedrijf"
  ],
  ["job_title", "jobtitle job position role organi[sz]ation1?title fonction cargo puesto functie"],
  [
    "birthday",
    "birthday birthdate dateofbirth dob bday born geburtstag geburtsdatum datedenaissance anniversaire cumpleanos fechadenacimiento compleanno verjaardag geboortedatum"
  ],
  ["gender", "gender sex geschlecht sexe"],
  ["avatar_url", "photo(url)? avatar(url)?"],
  ["is_favorite", "favou?rite starred"],
  ...MOB_FIELDS.map((field) => [field, keyOf(field)] as const)
]

const OTHERS = [
  [
    "fullName",
    "(full|display|contact|complete)?name contact person anzeigename vollstandigername nom nomcomplet nomaafficher nombrecompleto naam"
  ],
  ["uid", "mobid uid"],
  ["note", "notes? comments? remarks? notiz(en)? bemerkung(en)? notas notities"],
  ["tags", "tags? categor(y|ies) groups? kategorien? categorias"],
  ["labels", "labels groupmembership"],
  ["anniversary", "(wedding)?anniversary jahrestag hochzeitstag anniversairedemariage.* aniversario"],
  ["connection", "connectedon"],
  // Outlook fills these in for everyone.
  [
    "setting",
    "email\\d?(type|typ|displayname|angezeigtername) priority private sensitivity prioritat privat vertraulichkeit"
  ]
] as const

const NAMED: ReadonlyArray<readonly [RegExp, Column]> = [
  ...FIELDS.map(([field, names]) => [whole(names), { is: "field", field }] as const),
  ...OTHERS.map(([is, names]) => [whole(names), { is }] as const),
  ...Object.entries({ year: "birthyear geburtsjahr", month: "birthmonth geburtsmonat" }).map(
    ([part, names]) => [whole(names), { is: "part", group: "birthday", instance: "", part }] as const
  )
]

/** Words that say whose or which, around the word that says what. */
const QUALIFIERS = Object.entries({
  home: "home|personal|private?|domicile|particular",
  work: "business|work|office|company|geschaftlich|geschaeftlich|dienstlich|firma|bureau|professionnel|trabajo",
  other: "other|weitere(?:s[re]?(?!tr)|r)?|autre",
  assistant: "assistants?|assistent",
  car: "car|auto",
  main: "main|haupt",
  "": "primary|secondary|second|alternate|alternative|additional|contact|mailing|radio|ttytdd"
}).map(([label, words]) => [label, new RegExp(`^(?:${words})|(?:${words})$`)] as const)

const METHODS = [
  [
    "email",
    "",
    "e?mail(address|adresse|id)?e?s? courriel adressedemessagerie adresseelectronique correo(electronico)? direcciondecorreoelectronico"
  ],
  ["phone", "", "(tele)?phone(number|no)?s? tel telefon(nummer|o|e)? telefoon"],
  [
    "phone",
    "mobile",
    "(mobile?|cell|cellular)(phone|telefon)?(number|no|nummer)? handy(nummer)? (tel|telephone|telefono)?(portable|mobile|movil)"
  ],
  ["phone", "fax", "fax(number|nummer)? telefax telecopie"],
  ["phone", "pager", "pager(number|nummer)?"],
  ["phone", "callback", "callback ruckmeldung"],
  ["phone", "isdn", "isdn"],
  ["website", "", "web(site|page|seite)? url profile(url)? pageweb"],
  ["other", "IM", "im(address)? screenname"]
] as const
const METHOD_PATTERNS = METHODS.map(([type, label, names]) => [type, label, whole(names)] as const)

const ADDRESS_PARTS = Object.entries({
  street: "street(address)? address(line|street)? strasse adresse anschrift rue calle direccion",
  pobox: "(address)?pobox postfach",
  city: "(address)?city town ort wohnort stadt ville ciudad",
  region: "(address)?state(province)? province region county bundesland(kanton)?",
  postalcode: "(address)?(post(al)?code|zip(code)?) plz postleitzahl codepostal codigopostal",
  country: "(address)?country(region)? land(region)? pays(region)? pais"
}).map(([part, names]) => [part, whole(names)] as const)

const NUMBERED =
  /^(email|phone|website|im|address|relation|event|customfield)(\d+)(label|type|value|service|formatted|street|city|pobox|region|postalcode|country|extendedaddress)$/

const qualifiedColumn = (key: string): Column | undefined => {
  let rest = key
    .replace(/\d+/g, "")
    .replace("homepage", "webpage")
    .replace(/^(contact|home|work|office)(number|no)$/, "$1phone")
  const labels: Array<string> = []
  for (const [label, pattern] of QUALIFIERS) {
    if (!pattern.test(rest)) continue
    rest = rest.replace(pattern, "")
    labels.push(label)
  }
  const labelled = (...more: Array<string>) => [...labels, ...more].filter(Boolean).join(" ")
  const method = METHOD_PATTERNS.find(([, , pattern]) => pattern.test(rest))
  if (method) return { is: "method", type: method[0], label: labelled(method[1]) || undefined }
  const network = methodTypeNamed(rest.replace(/(url|profile|handle)+$/, ""))
  if (network && network !== "other") return { is: "method", type: network, label: labelled() || undefined }
  const part = ADDRESS_PARTS.find(([, pattern]) => pattern.test(rest))?.[0]
  return part === undefined ? undefined : { is: "part", group: "address", instance: labelled(), part }
}

const columnFor = (key: string): Column => {
  const [, group, instance = "", part = ""] = NUMBERED.exec(key) ?? []
  if (group) return { is: "part", group, instance, part: part === "type" ? "label" : part }
  return NAMED.find(([pattern]) => pattern.test(key))?.[1] ?? qualifiedColumn(key) ?? { is: "custom" }
}

const isField = (column: Column, field: CardField) => column.is === "field" && column.field === field

/** Some headings mean one thing or another by the company that they keep. */
export const columnsFor = (headings: ReadonlyArray<string>): Array<Column> => {
  const keys = headings.map(keyOf)
  const columns = keys.map(columnFor)
  const has = (field: CardField) => columns.some((column) => isField(column, field))
  const hasBirthParts = columns.some(
    (column) => column.is === "part" && column.group === "birthday" && column.part === "month"
  )
  return columns.map((column, index): Column => {
    const key = keys[index] ?? ""
    if (hasBirthParts && /^(birthday|geburtstag)$/.test(key))
      return { is: "part", group: "birthday", instance: "", part: "day" }
    if (/^(name|nom)$/.test(key) && has("first_name") && !has("last_name")) return { is: "field", field: "last_name" }
    if (key === "name" && has("last_name") && !has("first_name")) return { is: "field", field: "first_name" }
    if (key === "title" && !has("job_title") && !keys.includes("suffix")) return { is: "field", field: "job_title" }
    const isOutlooks =
      column.is === "part" && column.group === "email" && !keys.includes(`email${column.instance}value`)
    return isOutlooks ? { is: "setting" } : column
  })
}

/** Whether a row with only this could be a contact. */
export const identifies = (column: Column): boolean =>
  column.is === "fullName" ||
  (column.is === "field" && /name$/.test(column.field)) ||
  (column.is === "method" && (column.type === "email" || column.type === "phone")) ||
  (column.is === "part" && (column.group === "email" || column.group === "phone"))
