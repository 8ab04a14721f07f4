// Bundles src into dist. One bundle starts several times faster than the same modules loaded one by one.
import { build } from "esbuild"
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { buildViews } from "./build-views.js"
import { licenceNotices } from "./licences.js"

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"))

const { metafile } = await build({
  entryPoints: ["src/main.ts"],
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // esbuild would otherwise make each such literal a `new RegExp`, which is built again at every use.
  supported: { "regexp-unicode-property-escapes": true },
  // V8 keeps the source in memory, so shorter names take about 5 MB off the idle process.
  minify: true,
  legalComments: "eof",
  metafile: true,
  // The package's own dependencies are the native addons, which cannot be bundled.
  external: Object.keys(dependencies),
  // Bundled CommonJS libraries still call require for Node's modules.
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);'
  },
  logLevel: "warning"
})

// A thread needs a program of its own. Photon is CommonJS, and reads its WebAssembly from the folder that it is in.
const thumbnails = await build({
  entryPoints: {
    "thumbnail-worker": "src/services/thumbnails/worker.ts",
    photon_rs_bg: "@silvia-odwyer/photon-node/photon_rs_bg.wasm"
  },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  loader: { ".wasm": "copy" },
  bundle: true,
  platform: "node",
  target: "node20",
  minify: true,
  metafile: true,
  logLevel: "warning"
})
Object.assign(metafile.outputs, thumbnails.metafile.outputs)

// Cleared afterwards, not before: a server that is running loads parts of the bundle when it first needs them.
for (const name of readdirSync("dist")) {
  if (name !== "views" && !(`dist/${name}` in metafile.outputs))
    rmSync(`dist/${name}`, { recursive: true, force: true })
}
const outputs = { ...metafile.outputs, ...(await buildViews()) }
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", licenceNotices({ outputs }))
