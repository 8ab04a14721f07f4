import { addCustomField, addNicknames, inWords, setField } from "../card.ts"
import { type Reader, splitOn } from "./values.ts"

/** ContactsContract's types of relation, which count from 1. */
const RELATIONS = [
  "Assistant",
  "Brother",
  "Child",
  "Domestic partner",
  "Father",
  "Friend",
  "Manager",
  "Mother",
  "Parent",
  "Partner",
  "Referred by",
  "Relative",
  "Sister",
  "Spouse"
]

/** Android writes rows of its own database: `vnd.android.cursor.item/nickname;Addy;1;;`. */
export const androidRow: Reader = (card, { value }) => {
  const [mimeType = "", text = "", type, label] = splitOn(";", value)
  const kind = mimeType.slice(mimeType.lastIndexOf("/") + 1)
  const relation = kind === "relation" ? RELATIONS[Number(type) - 1] : undefined
  if (kind === "nickname") addNicknames(card, [text])
  else if (kind !== "contact_event") addCustomField(card, label || relation || inWords(kind) || "Other", text)
  else if (type === "3") setField(card, "birthday", text)
  else card.dates.push({ label: label || (type === "1" ? "Anniversary" : "Important date"), date: text })
}
