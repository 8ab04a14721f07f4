/** What the sheets of an .xlsx workbook share. */
import { posix } from "node:path"
import type { InvalidInput } from "../../domain/errors.ts"
import { builtInFormat } from "./number-formats.ts"
import { type Visitor, walk } from "./xml.ts"
import type { Allowance, Member, Zip } from "./zip.ts"

export const WORKBOOK = "xl/workbook.xml"

export interface Workbook {
  readonly sheets: Array<{ readonly name: string; readonly isHidden: boolean; readonly member: Member | undefined }>
  readonly strings: Array<string>
  /** By the number of a cell's style. */
  readonly formats: Array<string>
  isFrom1904: boolean
}

/** What an item of a list costs in memory, beyond its XML. */
const ITEM_BYTES = 32
const LONGEST_FORMAT = 255

/** The text of a string, without the reading that Japanese Excel keeps beside it. */
export const isCellText = (path: ReadonlyArray<string>): boolean => path.at(-1) === "t" && path.at(-2) !== "rPh"

/** How a workbook writes a character that XML cannot hold. */
export const unescaped = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))

export const openWorkbook = function* (zip: Zip, allowance: Allowance): Generator<number, Workbook | InvalidInput> {
  const workbook: Workbook = { sheets: [], strings: [], formats: [], isFrom1904: false }
  // The names of parts ignore case.
  const members = new Map(Array.from(zip, ([path, member]) => [path.toLowerCase(), member]))
  /** By the id of each relationship, and by the last word of its type. */
  const parts = new Map<string | undefined, Member | undefined>()
  const customFormats = new Map<string | undefined, string | undefined>()
  let text = ""

  const relationships: Visitor = {
    open(name, { Id, Type = "", Target = "" }) {
      if (name !== "Relationship") return
      const member = members.get(posix.resolve("/xl", Target.replaceAll("\\", "/")).slice(1).toLowerCase())
      if (member) parts.set(Id, member).set(posix.basename(Type), member)
    }
  }
  const sheets: Visitor = {
    open(name, attributes, parent) {
      if (name === "workbookPr") workbook.isFrom1904 ||= /^(1|true)$/.test(attributes.date1904 ?? "")
      if (name !== "sheet" || parent !== "sheets") return
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]
      workbook.sheets.push({
        name: attributes.name ?? "",
        isHidden: /hidden/i.test(attributes.state ?? ""),
        member: parts.get(id)
      })
    }
  }
  const styles: Visitor = {
    open(name, { numFmtId, formatCode }, parent) {
      if (name === "numFmt" && parent === "numFmts") customFormats.set(numFmtId, formatCode?.slice(0, LONGEST_FORMAT))
      if (name === "xf" && parent === "cellXfs")
        workbook.formats.push(customFormats.get(numFmtId) ?? builtInFormat(Number(numFmtId)))
    }
  }
  const strings: Visitor = {
    text(more, path) {
      if (isCellText(path)) text += more
    },
    close(name) {
      if (name !== "si") return
      workbook.strings.push(unescaped(text))
      text = ""
    }
  }

  const itemCount = () =>
    workbook.sheets.length + workbook.strings.length + workbook.formats.length + customFormats.size + parts.size
  const refusal = () => allowance.refusalOf(itemCount() * ITEM_BYTES)
  return (
    (yield* walk(members.get("xl/_rels/workbook.xml.rels"), { ...relationships, refusal })) ??
    (yield* walk(zip.get(WORKBOOK), { ...sheets, refusal })) ??
    (yield* walk(parts.get("styles"), { ...styles, refusal })) ??
    (yield* walk(parts.get("sharedStrings"), { ...strings, refusal })) ??
    workbook
  )
}
