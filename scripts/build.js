// Bundles src into dist. One bundle starts several times faster than the same modules loaded one by one.
import { build } from "esbuild"
import { readFileSync, rmSync } from "node:fs"

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"))

rmSync("dist", { recursive: true, force: true })
await build({
  entryPoints: ["src/main.ts"],
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "linked",
  // The package's own dependencies are the native addons, which cannot be bundled.
  external: Object.keys(dependencies),
  // Bundled CommonJS libraries still call require for Node's modules.
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);'
  },
  logLevel: "warning"
})
