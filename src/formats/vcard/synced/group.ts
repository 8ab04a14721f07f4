/** A tag is a card that lists its members, as Apple's apps and DAVx5 write a group. */
import { bareUid } from "../../../domain/records/synced-card.ts"
import { escapeText } from "../../content-lines.ts"
import { firstText, fitted, nameIn, textOn } from "./meaning.ts"
import { withLine, withUid } from "./rewrite.ts"
import { type Line, type Lines, linesOf, named, newLines, writtenCard } from "./text.ts"

const KIND = "X-ADDRESSBOOKSERVER-KIND"
const MEMBER = "X-ADDRESSBOOKSERVER-MEMBER"

export const isGroup = (lines: Lines): boolean =>
  named(lines, KIND, "KIND").some((line) => textOn(line)?.toLowerCase() === "group")

export const groupNameIn = (lines: Lines): string => fitted(firstText(lines, "FN")) ?? nameIn(lines).first_name

const isMember = ({ name }: Line) => name === MEMBER || name === "MEMBER"
const memberOn = (line: Line) => bareUid(textOn(line) ?? "")

/** Their UIDs, as `bareUid` gives them. */
export const membersIn = (lines: Lines): Set<string> => new Set(lines.filter(isMember).map(memberOn).filter(Boolean))

interface SentGroup {
  readonly uid: string
  readonly name: string
  /** The UIDs of the members who are in the book. */
  readonly members: ReadonlyArray<string>
  /** Listed members whose cards have not arrived yet. */
  readonly awaited: ReadonlySet<string>
}

const withGroupName = (lines: Lines, name: string) =>
  withLine(withLine(lines, "N", `N:${escapeText(name)};;;;`), "FN", `FN:${escapeText(name)}`)

export const rewrittenGroup = (stored: Lines, { uid, name, members, awaited }: SentGroup): Lines => {
  const card = isGroup(stored) ? withUid(stored, uid) : linesOf(writtenCard(uid, [`${KIND}:group`]))
  const lines = card !== stored || groupNameIn(card) !== name ? withGroupName(card, name) : card
  const [listed, wanted] = [membersIn(lines), new Set(members.map(bareUid))]
  const stays = (member: string) => wanted.has(member) || awaited.has(member)
  const newcomers = members.filter((member) => !listed.has(bareUid(member)))
  return [
    ...lines.filter((line) => !isMember(line) || stays(memberOn(line))),
    ...newcomers.flatMap((member) => newLines(`${MEMBER}:urn:uuid:${escapeText(member.replace(/^urn:uuid:/i, ""))}`))
  ]
}
