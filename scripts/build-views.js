// Bundles src/views into dist/views: a page that stands alone for each MCP App, and the script and styles of /people.
import { build } from "esbuild"
import { mkdirSync, renameSync, writeFileSync } from "node:fs"
import { basename } from "node:path"

const FOLDER = "dist/views"
const TITLES = { person: "Person", agenda: "Agenda", map: "Map of people", duplicates: "Likely duplicates" }

const appPage = (view, script, styles) =>
  `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">` +
  `<title>${TITLES[view]} · Mob</title><style>${styles}</style></head>` +
  `<body data-view="${view}"><script>${script}</script></body></html>`

/** A server that is running never reads half a file. */
const write = (name, text) => {
  writeFileSync(`${FOLDER}/${name}.${process.pid}`, text)
  renameSync(`${FOLDER}/${name}.${process.pid}`, `${FOLDER}/${name}`)
}

/** Gives esbuild's outputs, which say what was bundled. */
export const buildViews = async () => {
  const { outputFiles, metafile } = await build({
    entryPoints: ["app", "people"].flatMap((name) =>
      ["main.ts", "main.css"].map((file) => ({ in: `src/views/${name}/${file}`, out: name }))
    ),
    outdir: FOLDER,
    bundle: true,
    format: "iife",
    target: "es2023",
    minify: true,
    loader: { ".svg": "dataurl" },
    metafile: true,
    write: false,
    logLevel: "warning"
  })
  const built = Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text.trim()]))
  mkdirSync(FOLDER, { recursive: true })
  for (const view of Object.keys(TITLES)) write(`${view}.html`, appPage(view, built["app.js"], built["app.css"]))
  for (const name of ["people.js", "people.css"]) write(name, built[name])
  return metafile.outputs
}
