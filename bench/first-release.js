// Mob 0.1.0, built from the repository's history, so that both versions meet the same machine in the same minute.
// It is built with the packages that are installed, which is what @effect/sql-sqlite-node is there for.
import { execSync } from "node:child_process"
import { existsSync, mkdirSync } from "node:fs"
import { scratchFolder, startMob } from "./processes.js"

const COMMIT = "a689aaa"
const FOLDER = ".cache/first-release"
const MAIN = `${FOLDER}/dist/main.js`

const build = () => {
  mkdirSync(FOLDER, { recursive: true })
  execSync(`git archive ${COMMIT} src public scripts package.json | tar -x -C ${FOLDER}`)
  execSync("node scripts/build.js", { cwd: FOLDER })
}

const startFirstRelease = () => {
  if (!existsSync(MAIN)) build()
  return startMob([], scratchFolder(), MAIN)
}

/** The results of `count` runs of 0.1.0 and of this version, taken in turns. */
export const sideBySide = async (count, measure) => {
  const results = [[], []]
  for (let run = 0; run < count; run++) {
    for (const [place, start] of [startFirstRelease, startMob].entries()) {
      const mob = await start()
      results[place].push(await measure(mob))
      await mob.stop()
    }
  }
  return results
}
