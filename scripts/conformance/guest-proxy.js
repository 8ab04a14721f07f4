import { createHash, randomBytes } from "node:crypto"
import { once } from "node:events"
import { createServer, request } from "node:http"

const guestToken = async (base) => {
  const verifier = randomBytes(32).toString("base64url")
  const client = { client_id: "conformance", redirect_uri: "http://127.0.0.1/callback" }
  const query = new URLSearchParams({
    ...client,
    response_type: "code",
    code_challenge: createHash("sha256").update(verifier).digest("base64url"),
    code_challenge_method: "S256"
  })
  const redirect = await fetch(`${base}/authorize?${query}`, { redirect: "manual" })
  const code = new URL(redirect.headers.get("location")).searchParams.get("code")
  const body = new URLSearchParams({ ...client, grant_type: "authorization_code", code, code_verifier: verifier })
  return (await (await fetch(`${base}/token`, { method: "POST", body })).json()).access_token
}

/** The suite cannot send a token, so this adds a guest's to each request for a forgetful Mob, and changes nothing else. */
export const startGuestProxy = async (base) => {
  const authorization = `Bearer ${await guestToken(base)}`
  const proxy = createServer((incoming, outgoing) => {
    const options = { path: incoming.url, method: incoming.method, headers: { ...incoming.headers, authorization } }
    const onward = request(base, options, (answer) => {
      outgoing.writeHead(answer.statusCode, answer.headers).flushHeaders()
      answer.on("error", () => outgoing.destroy()).pipe(outgoing)
    })
    outgoing.on("close", () => onward.destroy())
    incoming.pipe(onward.on("error", () => outgoing.destroy()))
  })
  await once(proxy.listen(0, "127.0.0.1"), "listening")
  return { url: `http://127.0.0.1:${proxy.address().port}/mcp`, close: () => proxy.close().closeAllConnections() }
}
