// An ESLint rule. The import plugins' own `no-cycle` passes over `import type`, and those circles tangle files too.
import { existsSync, readFileSync, statSync } from "node:fs"
import { dirname, relative, resolve } from "node:path"
import ts from "typescript"

const importsIn = (file, text) =>
  ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ target: resolve(dirname(file), fileName), pos }))

const known = new Map()

const importsOf = (file) => {
  if (!existsSync(file)) return []
  const { mtimeMs } = statSync(file)
  if (known.get(file)?.mtimeMs !== mtimeMs)
    known.set(file, { mtimeMs, imports: importsIn(file, readFileSync(file, "utf8")) })
  return known.get(file).imports
}

/** The files on a way from one to another, if there is one. */
const wayBetween = (from, to, visited) => {
  if (from === to) return [to]
  if (visited.has(from)) return undefined
  visited.add(from)
  for (const { target } of importsOf(from)) {
    const way = wayBetween(target, to, visited)
    if (way) return [from, ...way]
  }
}

export const noImportCircles = {
  meta: { type: "problem", schema: [] },
  create: ({ filename, sourceCode, report }) => ({
    Program: () => {
      const visited = new Set()
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const way = wayBetween(target, filename, visited)?.map((file) => relative(dirname(filename), file))
        if (way) report({ loc: sourceCode.getLocFromIndex(pos), message: `This import leads back: ${way.join(" → ")}` })
      }
    }
  })
}
