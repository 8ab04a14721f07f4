// The bundle holds copies of libraries, and their licences ask that their notices go wherever the copies do.
import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"

const packageFolderOf = (file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []

/** Some libraries have their licence's text as the last section of their README. */
const licenceInReadme = (folder) => {
  const path = join(folder, "README.md")
  return existsSync(path) ? (readFileSync(path, "utf8").match(/^#+ licen[cs]e\s[^]*copyright[^]*/im) ?? []) : []
}

/** These are published without the licence file of their repository. */
const LICENCES_ELSEWHERE = {
  saxes:
    "Copyright its contributors, and Isaac Z. Schlueter and contributors (ISC); in part Mathias Bynens (MIT). " +
    "The full text: https://github.com/lddubeau/saxes/blob/master/LICENSE"
}

const noticeOf = (folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"))
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim())
  if (texts.length === 0) texts.push(...licenceInReadme(folder))
  if (name in LICENCES_ELSEWHERE) texts.push(LICENCES_ELSEWHERE[name])
  if (texts.length === 0) throw new Error(`${name} is bundled, and has no licence file to ship with it.`)
  return [`${name} ${version} (${license})`, `Source: https://www.npmjs.com/package/${name}`, ...texts].join("\n\n")
}

/** The notices of every library that has code in the outputs of an esbuild metafile. */
export const licenceNotices = ({ outputs }) => {
  const bundled = Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs))
  const notices = [...new Set(bundled.flatMap(packageFolderOf))].sort().map(noticeOf)
  return `${["Mob's bundle includes these libraries.", ...notices].join(`\n\n${"-".repeat(80)}\n\n`)}\n`
}
