import { version } from "../../../package.json"
import type { ServerOptions } from "../../services/system/config.ts"
import { placeOf } from "../failures/storage-failure.ts"

const LOOPBACK_FOR = new Map([
  ["0.0.0.0", "127.0.0.1"],
  ["::", "::1"]
])

export const hostAndPort = (host: string, port: number) => `${host.includes(":") ? `[${host}]` : host}:${port}`

const isLoopback = (host: string) => /^(localhost|127(\.\d+){3}|::1)$/i.test(host)

const modeOf = ({ forgetful, demo, signup, readOnly }: ServerOptions) =>
  [
    forgetful ? "forgetful" : "persistent",
    ...(forgetful ? [] : [`sign-up ${signup}`]),
    ...(demo ? ["demo"] : []),
    ...(readOnly ? ["read-only"] : [])
  ].join(", ")

/** What the server says once it listens. `options.port` is the port that it got. */
export const banner = (options: ServerOptions): string => {
  const { host, port, baseUrl, forgetful, dataDir, databaseUrl } = options
  const address = baseUrl ?? `http://${hostAndPort(LOOPBACK_FOR.get(host) ?? host, port)}`
  return [
    `Mob ${version} is running at ${address}`,
    "",
    `  Listening on  ${hostAndPort(host, port)}`,
    `  Mode          ${modeOf(options)}`,
    databaseUrl
      ? `  Database      ${placeOf(options)}`
      : `  Data folder   ${forgetful ? "none: nothing is written to disk" : dataDir}`,
    "",
    `Connect your MCP client to ${address}/mcp (Streamable HTTP, with OAuth).`,
    `The page at ${address} has the settings for each client.`,
    ...(baseUrl === undefined && !isLoopback(host)
      ? ["", "Mob answers only to loopback host names until --base-url gives it its public address."]
      : [])
  ].join("\n")
}
