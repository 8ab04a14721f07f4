/** Brings a card's contact methods and addresses in line with the records. */
import * as Arr from "effect/Array"
import { textLine } from "../../content-lines.ts"
import { type Detail, detailLines, spellingOf } from "../spelling.ts"
import { type DetailLine, detailsIn, MOST_DETAILS, printedAddressesIn } from "./meaning.ts"
import { asSent, contentKey, isRespelling, pairUp, SAME_MEANING, SAME_WORDS, saysLabel } from "./pairing.ts"
import { groupNamer, headOf, type Line, type Lines, newLines, revisedText, SPELLING } from "./text.ts"

export type DetailRecord = Detail & {
  /** The record before the edit that is being followed, by which its line is found. */
  readonly earlier?: Detail
}

type Sent = ReturnType<typeof asSent<DetailRecord>>[number]

/** Lines that only say more of another in their group. */
export const COMPANION = /^X-(ABLABEL|ABADR|APPLE-SUB\w+)$/
export const LABELLING = /^(TYPE=|PREF=|X-CUSTOM|X-LABEL=|[^=]*$)/i
/** They repeat the value. */
const ECHO = /^(X-USER|X-USERID|X-DISPLAYNAME|GEO)=/i

const pairsOf = (said: ReadonlyArray<DetailLine>, records: ReadonlyArray<Sent>) => {
  const pairs = pairUp(said, records, SAME_WORDS)
  const pairRest = (viewsOf: (sent: Sent) => ReadonlyArray<Detail>) => {
    const taken = new Set(pairs.values())
    const views = records.flatMap((sent) => (taken.has(sent) ? [] : viewsOf(sent).map((view) => ({ ...view, sent }))))
    const unpaired = said.filter((line) => !pairs.has(line))
    for (const [line, { sent }] of pairUp(unpaired, views, SAME_MEANING)) pairs.set(line, sent)
  }
  pairRest(({ record }) => asSent(Arr.fromNullable(record.earlier)))
  pairRest((sent) => [sent])
  return pairs
}

const saysContent = (said: DetailLine, sent: Sent) => {
  const { earlier = sent.record } = sent.record
  const isEdited = contentKey(earlier) !== contentKey(sent.record)
  return contentKey(said) === contentKey(sent) || (!isEdited && isRespelling(sent, said))
}

interface Outdated {
  readonly content: boolean
  readonly label: boolean
  readonly rank: boolean
}

/** The line with what is outdated changed, and every other parameter kept. A new label comes after it. */
const mended = ({ line }: DetailLine, { record }: Sent, outdated: Outdated, groupForLabel: () => string) => {
  const spelling = spellingOf(record)
  const isRetyped = outdated.label || outdated.rank
  const isStale = (parameter: string) =>
    SPELLING.test(parameter) ||
    (outdated.content && ECHO.test(parameter)) ||
    (/^LABEL=/i.test(parameter) && (line.name === "ADR" ? outdated.content : outdated.label)) ||
    (isRetyped && LABELLING.test(parameter) && (outdated.label || !/^X-/i.test(parameter)))
  const ownTypes = line.parameters.get("TYPE")?.filter((type) => /^[\w-]+$/.test(type) && !/^pref$/i.test(type)) ?? []
  const types = [...(outdated.label ? spelling.types : ownTypes), ...(record.is_primary ? ["PREF"] : [])]
  const parameters = headOf(line).parameters.filter((parameter) => !isStale(parameter))
  if (isRetyped && types.length > 0) parameters.push(`TYPE=${types.join(",")}`)

  const scheme = (line.name === "IMPP" && /^(?!https?:)[\w-]+:/.exec(line.value ?? "")?.[0]) || ""
  const label = outdated.label ? spelling.label : undefined
  const group = label === undefined ? undefined : groupForLabel()
  const value = outdated.content ? scheme + spelling.value : undefined
  return newLines(revisedText(line, { group, parameters, value }), textLine(`${group}.X-ABLabel`, label))
}

export const withDetails = (lines: Lines, records: ReadonlyArray<DetailRecord>): Lines => {
  const newGroup = groupNamer(lines)
  const [said, wanted] = [detailsIn(lines), asSent(records.slice(0, MOST_DETAILS))]
  const pairs = pairsOf(said, wanted)
  const byGroup = (some: Lines) =>
    Arr.groupBy(
      some.filter(({ group }) => group),
      ({ group }) => `in ${group}`
    )
  const [members, companionsOf] = [byGroup(lines), byGroup(lines.filter(({ name }) => COMPANION.test(name)))]
  const printed = printedAddressesIn(lines)
  const changes = new Map<Line, Lines>()
  const primaries = new Set<string>()

  for (const detail of said) {
    const { line, claimsPrimary, type } = detail
    const companions: Lines = companionsOf[`in ${line.group}`] ?? []
    const ownsGroup = members[`in ${line.group}`]?.length === companions.length + 1
    const replace = (fresh: Lines, old = companions) => {
      changes.set(line, fresh)
      for (const companion of ownsGroup ? old : []) changes.set(companion, [])
    }

    const sent = pairs.get(detail)
    const repeat = printed.get(line)
    if (repeat && !(sent && saysContent(detail, sent) && saysLabel(detail, sent))) changes.set(repeat, [])
    if (sent === undefined) {
      replace([])
      continue
    }
    const rank = claimsPrimary ? !sent.is_primary && !primaries.has(type) : sent.is_primary === true
    if (sent.is_primary) primaries.add(type)
    const outdated = { content: !saysContent(detail, sent), label: !saysLabel(detail, sent), rank }
    if (!outdated.content && !outdated.label && !outdated.rank) continue

    const fresh = mended(detail, sent, outdated, () => (ownsGroup && headOf(line).group) || newGroup())
    const stale = companions.filter(({ name }) => (name === "X-ABLABEL" ? outdated.label : outdated.content))
    const kept = companions.filter((companion) => !ownsGroup || !stale.includes(companion))
    const [result] = detailsIn([...fresh, ...kept])
    // Some edits do not fit the old line, as when a number becomes an email address.
    if (result && saysContent(result, sent) && saysLabel(result, sent)) replace(fresh, stale)
    else replace(newLines(...detailLines(sent.record, newGroup)))
  }

  const paired = new Set(pairs.values())
  const added = newLines(...wanted.flatMap((sent) => (paired.has(sent) ? [] : detailLines(sent.record, newGroup))))
  const lastDetail = said.at(-1)?.line
  const last = members[`in ${lastDetail?.group}`]?.at(-1) ?? lastDetail ?? lines.at(-1)
  return lines.flatMap((line) => [...(changes.get(line) ?? [line]), ...(line === last ? added : [])])
}
