/** vCard 3.0, the version that every phone reads. Labels and dates are in Apple's groups, which Google reads too. */
import { FOOD_LISTS } from "../../domain/records/food-preferences.ts"
import { type Card, type CardDate, MOB_FIELDS, nicknamesIn } from "../card.ts"
import { contentLines, escapeText, textLine } from "../content-lines.ts"
import { photoLine } from "./photos.ts"
import { birthdayLine, dateLine, detailLines, labelled, listLine, nameLines, PRODUCT, uri } from "./spelling.ts"
import { mobPropertyFor } from "./values.ts"

export const writeVcard = (card: Card): string => {
  const { uid, fields, methods, addresses, customFields, dates, food, notes, tags, photo } = card
  let groups = 0
  const newGroup = () => `item${++groups}`
  const dateLines = ({ label, date, description }: CardDate) => {
    const group = newGroup()
    return [...labelled(dateLine("X-ABDATE", date), group, label), textLine(`${group}.X-MOB-DESCRIPTION`, description)]
  }

  return contentLines([
    "BEGIN:VCARD",
    "VERSION:3.0",
    PRODUCT,
    textLine("UID", uid),
    ...nameLines(fields),
    listLine("NICKNAME", nicknamesIn(fields.nickname)),
    textLine("ORG", fields.company),
    textLine("TITLE", fields.job_title),
    fields.birthday && birthdayLine(fields.birthday),
    photo && photoLine(photo),
    fields.avatar_url && `PHOTO;VALUE=URI:${uri(fields.avatar_url)}`,
    ...methods.flatMap((method) => detailLines(method, newGroup)),
    ...addresses.flatMap((address) => detailLines({ ...address, type: "address" }, newGroup)),
    ...dates.flatMap(dateLines),
    listLine("CATEGORIES", tags),
    // Phones show only one note.
    textLine("NOTE", notes.join("\n\n")),
    ...MOB_FIELDS.map((field) => textLine(mobPropertyFor(field), fields[field])),
    ...FOOD_LISTS.map((list) => listLine(mobPropertyFor(list), food?.[list])),
    textLine("X-MOB-FOOD-NOTES", food?.notes),
    ...customFields.flatMap(({ name, value }) => labelled(`X-MOB-FIELD:${escapeText(value)}`, newGroup(), name)),
    "END:VCARD"
  ])
}
