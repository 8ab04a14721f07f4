// npm's `prepare`, which builds a git install. It imports only Node's own modules.
import { execSync } from "node:child_process"
import { existsSync } from "node:fs"
import { basename } from "node:path"

const { npm_config_global: isGlobal, npm_config_install_links: copiesLinks } = process.env

// npm would link the global folder to its temporary clone, delete the clone, and fail with a message about bcrypt.
if (isGlobal === "true" && copiesLinks !== "true" && basename(process.cwd()).startsWith("git-clone")) {
  console.error("A global install from git needs one more flag: npm install --global --install-links GIT_URL")
  process.exit(1)
}

// For a global install, npm prepares its temporary clone without installing the clone's dependencies.
// The build needs none of their install scripts, so SQLite is not compiled for it.
if (!existsSync("node_modules/esbuild")) {
  execSync("npm ci --global=false --location=project --prefix=. --include=dev --ignore-scripts --no-audit --no-fund", {
    stdio: ["ignore", 2, 2]
  })
}
await import("./build.js")
