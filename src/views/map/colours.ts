import type { MapNode } from "../../domain/map.ts"
import type { Extras } from "../../domain/views.ts"
import { TONES } from "../kit/faces.ts"
import { groupBy } from "../kit/groups.ts"

const UNTAGGED = "#a39683"

/** A person has the colour of their first tag: its own, or one of Mob's. Only the commonest tags on a map get one. */
export const colouring = (nodes: ReadonlyArray<MapNode>, tags: Extras["tags"] = {}) => {
  const tagsOf = (id: string) => tags[id] ?? []
  const firsts = nodes.flatMap(({ id }) => tagsOf(id).slice(0, 1))
  const commonest = [...groupBy(firsts, ({ name }) => name).values()]
    .sort((a, b) => b.length - a.length)
    .map(([tag]) => tag)
  const tones = new Map<string, string>()
  for (const { name, color, rank } of commonest.slice(0, TONES.length)) {
    const free = [...TONES.slice(rank % TONES.length), ...TONES].find((tone) => ![...tones.values()].includes(tone))
    tones.set(name, color ?? free ?? UNTAGGED)
  }
  return {
    tones,
    hasTag: (id: string, tag: string) => tagsOf(id).some(({ name }) => name === tag),
    toneOf: (id: string) =>
      tagsOf(id)
        .map(({ name }) => tones.get(name))
        .find(Boolean) ?? UNTAGGED
  }
}
