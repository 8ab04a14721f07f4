// A lean MCP client over node:http, so that the timings are the server's and not an SDK's.
import { Agent, request } from "node:http"

const agent = new Agent({ keepAlive: true, maxFreeSockets: 256 })

export const closeConnections = () => agent.destroy()

export const send = (method, url, headers, body) =>
  new Promise((resolve, reject) => {
    const outgoing = request(url, { method, agent, headers }, (response) => {
      const chunks = []
      response.on("data", (chunk) => chunks.push(chunk))
      response.on("end", () =>
        resolve({ status: response.statusCode, headers: response.headers, text: Buffer.concat(chunks).toString() })
      )
    })
    outgoing.on("error", reject).end(body)
  })

export const STATELESS = "2026-07-28"
const clientInfo = { name: "bench", version: "1" }

export const connect = async (base, tokens, version = "2025-11-25") => {
  const url = `${base}/mcp`
  const headers = {
    "content-type": "application/json",
    accept: "application/json, text/event-stream",
    authorization: `Bearer ${tokens.access_token}`
  }
  let id = 0
  const post = (message, extra) =>
    send("POST", url, { ...headers, ...extra }, JSON.stringify({ jsonrpc: "2.0", ...message }))

  if (version !== STATELESS) {
    const opened = await post({
      id: ++id,
      method: "initialize",
      params: { protocolVersion: version, capabilities: {}, clientInfo }
    })
    Object.assign(headers, { "mcp-session-id": opened.headers["mcp-session-id"], "mcp-protocol-version": version })
    await post({ method: "notifications/initialized" })
  }
  const _meta = {
    "io.modelcontextprotocol/protocolVersion": version,
    "io.modelcontextprotocol/clientInfo": clientInfo,
    "io.modelcontextprotocol/clientCapabilities": {}
  }

  const rpc = async (method, params) => {
    const { text } = await post(
      { id: ++id, method, params: { ...params, ...(version === STATELESS && { _meta }) } },
      version === STATELESS && { "mcp-protocol-version": version, "mcp-method": method, "mcp-name": params.name }
    )
    const { result } = JSON.parse(text.startsWith("{") ? text : text.slice(text.lastIndexOf("\ndata:") + 6))
    if (result === undefined || result.isError) throw new Error(`${params.name} failed: ${text}`)
    return result
  }

  return {
    rpc,
    call: async (name, args = {}) => (await rpc("tools/call", { name, arguments: args })).structuredContent,
    close: () => send("DELETE", url, headers)
  }
}
