// A chat app for the tests: the official AppBridge in a blank page, in front of a real MCP client.
import { build } from "esbuild"

/** What a host allows a view that asks for nothing. The bridge applies no policy itself. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"

const { outputFiles } = await build({
  stdin: { contents: 'export * from "@modelcontextprotocol/ext-apps/app-bridge"', resolveDir: import.meta.dirname },
  bundle: true,
  globalName: "Apps",
  write: false
})

/** Runs in the page. */
const HOST = `async ({ html, hostContext, args, result, refusesCalls }) => {
  document.body.style.margin = 0
  const frame = Object.assign(document.createElement("iframe"), { sandbox: "allow-scripts", title: "View" })
  frame.style.cssText = "display: block; width: 100%; border: 0"
  document.body.append(frame)
  const bridge = (window.bridge = new Apps.AppBridge(null, { name: "test", version: "1" }, { serverTools: {}, openLinks: {} }, { hostContext }))
  window.heard = []
  if (!refusesCalls) bridge.oncalltool = (params) => callTool(params)
  bridge.onopenlink = async ({ url }) => (heard.push(url), {})
  bridge.onupdatemodelcontext = async ({ content }) => (heard.push(content[0].text), {})
  bridge.onsizechange = ({ height }) => (frame.style.height = height + "px")
  const initialized = new Promise((resolve) => (bridge.oninitialized = resolve))
  await bridge.connect(new Apps.PostMessageTransport(frame.contentWindow, frame.contentWindow))
  frame.srcdoc = html
  await initialized
  await bridge.sendToolInput({ arguments: args })
  await bridge.sendToolResult(result)
}`

/** Calls a tool as a model would, shows its view, and gives the view's frame once it is drawn. */
export const showApp = async (
  page,
  { client },
  name,
  args = {},
  { hostContext = {}, refusesCalls = false, handOver = (result) => result } = {}
) => {
  const uri = (await client.listTools()).tools.find((tool) => tool.name === name)._meta.ui.resourceUri
  const [{ text }] = (await client.readResource({ uri })).contents
  const html = text.replace("<head>", `<head><meta http-equiv="Content-Security-Policy" content="${POLICY}">`)
  const result = handOver(await client.callTool({ name, arguments: args }))
  await page.exposeFunction("callTool", (params) => client.callTool(params))
  await page.addScriptTag({ content: outputFiles[0].text })
  await page.evaluate(`(${HOST})(${JSON.stringify({ html, hostContext, args, result, refusesCalls })})`)
  const view = page.frames()[1]
  await view.locator("h1").waitFor()
  return view
}
