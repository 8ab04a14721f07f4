/** Chooses which contacts to compare, so that the work grows in line with their number. */
import { nicknamesOf } from "../../search/nicknames.ts"
import { localPartOf } from "../phones.ts"
import type { Profile } from "./profile.ts"

/** A key that more contacts share says little, and each of them is compared only with the next few in name order. */
const LARGEST_BLOCK = 12
const NEIGHBOURS = 2

/** Every pair that shares a key is compared, and a duplicate would have to differ in all of them to be missed. */
const keysOf = ({ nameKey, readings: [{ given, family }], birthday, emails, phones, handles, places }: Profile) => {
  const names = [...given, ...family]
  const [first = ""] = given
  const key = (kind: string, ...parts: Array<string>) => (parts.includes("") ? [] : `${kind} ${parts.join(" ")}`)
  return [
    key("whole", nameKey),
    key("born", birthday),
    ...names.map((name) => key("name", name)),
    ...family.flatMap((name) =>
      [...new Set([first, ...nicknamesOf(first)].map((form) => form.slice(0, 1)))].map((initial) =>
        key("initial", initial, name)
      )
    ),
    key("start", first, family[0]?.slice(0, 2) ?? ""),
    ...[...emails, ...handles].map((value) => key("account", value)),
    ...phones.map((phone) => key("phone", localPartOf(phone))),
    ...places.flatMap(({ number, street, building, city, postcode }) => [
      key("line", street),
      key("line", building),
      key("door", number, postcode),
      key("door", number, city.slice(0, 3)),
      key("door", number, street.slice(0, 3)),
      key("road", street.slice(0, 3), postcode)
    ])
  ].flat()
}

/** Add the profiles in name order. Each gets back the earlier ones that it should be compared with. */
export const makeBlocks = () => {
  const blocks = new Map<string, Array<Profile>>()
  return (profile: Profile): Set<Profile> => {
    const rivals = new Set<Profile>()
    for (const key of new Set(keysOf(profile))) {
      const block = blocks.get(key)
      if (block === undefined) {
        blocks.set(key, [profile])
        continue
      }
      for (const rival of block.length < LARGEST_BLOCK ? block : block.slice(-NEIGHBOURS)) rivals.add(rival)
      block.push(profile)
    }
    return rivals
  }
}
