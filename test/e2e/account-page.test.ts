import { readdirSync, readFileSync, rmSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { movableClock } from "../fixtures/clock.ts"
import { bearer, signIn, signUp } from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"
import { newVisitor, signedInVisitor } from "../fixtures/visitor.ts"

const isConnected = async (base, tokens) =>
  (await fetch(`${base}/mcp`, { method: "POST", headers: bearer(tokens), body: "{}" })).status !== 401

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))

const calendarLink = ({ text }) => /http\S+\.ics/.exec(text)[0]
const accountIdOn = (page) => /calendar\/(\w+)_/.exec(calendarLink(page))[1]

describe("signing in", () => {
  it("takes the right password only, and keeps the email address after a wrong one", async () => {
    const { base, owner, page } = await signedInVisitor()
    expect(page.text).toContain(`Wren Halloway · ${owner.person.email}`)

    const stranger = newVisitor(base)
    const refused = await stranger.signIn({ ...owner.person, password: "a guess at it" })
    expect([refused.status, refused.value("email")]).toEqual([400, owner.person.email])
    expect(await stranger.isSignedIn()).toBe(false)
  })

  it("sets a cookie that scripts cannot read, and stores only its hash", async () => {
    const { server, owner, visitor } = await signedInVisitor({ baseUrl: "https://mob.example" })
    await visitor.post("/account", owner.person, { "x-forwarded-proto": "https" })
    const line = visitor.cookieLines.findLast((line) => line.startsWith("mob_sign_in="))
    expect(line.split("; ").slice(1).sort()).toEqual([
      "HttpOnly",
      "Max-Age=604800",
      "Path=/account",
      "SameSite=Lax",
      "Secure"
    ])
    const disk = filesIn(server.dataDir)
      .map((path) => readFileSync(path, "latin1"))
      .join()
    expect(disk).toContain(owner.person.email)
    expect(disk).not.toContain(visitor.cookies.get("mob_sign_in"))
  })

  it("lasts for a week, through a restart", async () => {
    const clock = movableClock()
    const { server, visitor } = await signedInVisitor({}, clock.layer)
    await server.restart()
    clock.advanceMinutes(7 * 24 * 60 - 5)
    expect(await visitor.isSignedIn()).toBe(true)
    clock.advanceMinutes(5)
    expect(await visitor.isSignedIn()).toBe(false)
  })

  it("ends on the server with signing out, so a copy of the cookie is worthless", async () => {
    const { visitor } = await signedInVisitor()
    const secret = visitor.cookies.get("mob_sign_in")
    expect((await visitor.post("/account/sign-out")).text).toContain("You are signed out.")
    visitor.cookies.set("mob_sign_in", secret)
    expect(await visitor.isSignedIn()).toBe(false)
  })

  it("does not exist on a forgetful server", async () => {
    const { base } = await startServer({ forgetful: true })
    expect((await fetch(`${base}/account`)).status).toBe(404)
  })
})

describe("every form", () => {
  const PATHS = ["sign-out", "revoke", "timezone", "calendar", "password", "delete", "import/commit", "import/undo"]

  it("needs the page's CSRF token, Mob's own origin and a sign-in", async () => {
    const { base, owner, visitor, page } = await signedInVisitor()
    const stranger = newVisitor(base)
    await stranger.open("/account")
    const fields = { ...owner.person, timezone: "Asia/Tokyo", new_password: "another one", grant: page.value("grant") }
    for (const path of PATHS.map((name) => `/account/${name}`)) {
      expect((await visitor.post(path, { ...fields, csrf: "x".repeat(43) })).status).toBe(403)
      expect((await visitor.post(path, fields, { origin: "http://127.0.0.1:9" })).status).toBe(403)
      expect((await stranger.post(path, fields)).text).toContain("Sign in to go on.")
    }
    expect((await stranger.post("/account", { ...fields, csrf: "" })).status).toBe(403)
    expect((await visitor.open("/account")).markup).toBe(page.markup)
  })

  it("leads back to the page when its address is opened", async () => {
    const { visitor, page } = await signedInVisitor()
    expect((await visitor.open("/account/delete")).markup).toBe(page.markup)
  })
})

describe("connected apps", () => {
  it("are listed as text, and revoking one leaves the others", async () => {
    const { base, owner, visitor } = await signedInVisitor()
    const answers = { ...owner.person, read_only: "on" }
    const second = await signIn(base, answers, { parameters: { client_id: "<i>Almanac</i>" } })
    const page = await visitor.open("/account")
    expect(page.text).toMatch(/<i>Almanac<\/i> Read only Connected .* from 127\.0\.0\.1, for 127\.0\.0\.1:9\./)
    expect(page.markup).not.toContain("<i>")

    const after = await visitor.post("/account/revoke", { grant: page.value("grant") })
    expect(after.text).toMatch(/That app is disconnected\..*1 earlier connection <i>Almanac<\/i>.*Ended/)
    expect([await isConnected(base, second), await isConnected(base, owner)]).toEqual([false, true])
  })

  it("cannot be seen or revoked from another account", async () => {
    const { base, owner, page } = await signedInVisitor()
    const other = newVisitor(base)
    expect((await other.signIn((await signUp(base)).person)).markup).not.toContain(page.value("grant"))
    expect((await other.post("/account/revoke", { grant: page.value("grant") })).status).toBe(404)
    expect(await isConnected(base, owner)).toBe(true)
  })

  it("can be revoked while the CRM's file is lost", async () => {
    const { server, base, owner, visitor, page } = await signedInVisitor()
    await server.restart()
    for (const path of filesIn(server.dataDir)) if (path.includes(accountIdOn(page))) rmSync(path)
    const after = await visitor.post("/account/revoke", { grant: page.value("grant") })
    expect(after.text).toMatch(/That app is disconnected\..*The database file/)
    expect(await isConnected(base, owner)).toBe(false)
  })
})

describe("settings", () => {
  it("saves a time zone, and keeps a wrong one in the field", async () => {
    const { visitor } = await signedInVisitor()
    expect((await visitor.post("/account/timezone", { timezone: " asia/tokyo " })).value("timezone")).toBe("Asia/Tokyo")
    const refused = await visitor.post("/account/timezone", { timezone: "Tokio" })
    expect([refused.status, refused.value("timezone")]).toEqual([400, "Tokio"])
    expect((await visitor.open("/account")).value("timezone")).toBe("Asia/Tokyo")
  })

  it("resets the calendar link", async () => {
    const { visitor, page } = await signedInVisitor()
    const links = [page, await visitor.post("/account/calendar")].map(calendarLink)
    expect(await Promise.all(links.map(async (link) => (await fetch(link)).status))).toEqual([404, 200])
  })

  it("are refused by a read-only server, as is deleting the account, while revoking works", async () => {
    const { base, owner, visitor, page } = await signedInVisitor({ readOnly: true })
    for (const name of ["timezone", "calendar", "delete"]) {
      const refused = await visitor.post(`/account/${name}`, { ...owner.person, timezone: "Asia/Tokyo" })
      expect([name, refused.status]).toEqual([name, 403])
    }
    expect((await visitor.open("/account")).markup).toBe(page.markup)
    await visitor.post("/account/revoke", { grant: page.value("grant") })
    expect(await isConnected(base, owner)).toBe(false)
  })
})

describe("changing the password", () => {
  const new_password = "seven herons at dusk"

  it("signs out the other browsers and disconnects the apps, of this account only", async () => {
    const { base, owner, visitor } = await signedInVisitor()
    const [laptop, neighbour, neighbourTokens] = [newVisitor(base), newVisitor(base), await signUp(base)]
    await laptop.signIn(owner.person)
    await neighbour.signIn(neighbourTokens.person)

    const page = await visitor.post("/account/password", { password: owner.person.password, new_password })
    expect(page.text).toContain("Your password is changed.")
    expect([await laptop.isSignedIn(), await isConnected(base, owner)]).toEqual([false, false])
    expect([await neighbour.isSignedIn(), await isConnected(base, neighbourTokens)]).toEqual([true, true])
    expect((await laptop.signIn(owner.person)).status).toBe(400)
    expect((await laptop.signIn({ ...owner.person, password: new_password })).status).toBe(200)
  })

  it("changes nothing without the current password, or with a short new one", async () => {
    const { base, owner, visitor } = await signedInVisitor()
    const wrong = await visitor.post("/account/password", { password: "a guess at it", new_password })
    expect(wrong.text).toContain("That is not your current password.")
    expect(wrong.markup).not.toContain(new_password)
    const short = await visitor.post("/account/password", { password: owner.person.password, new_password: "short" })
    expect(short.text).toContain("needs at least 8 characters")
    expect([await visitor.isSignedIn(), await isConnected(base, owner)]).toEqual([true, true])
  })

  it("counts wrong guesses against the limit on sign-ins", async () => {
    const { owner, visitor } = await signedInVisitor({ rateLimit: 600 })
    for (let guess = 0; guess < 10; guess++) await visitor.post("/account/password", { password: "no", new_password })
    const { status, headers } = await visitor.post("/account/password", { ...owner.person, new_password })
    expect([status, headers.has("retry-after")]).toEqual([429, true])
  })
})

describe("deleting the account", () => {
  it("needs the password, and leaves no file, token or sign-in", async () => {
    const { server, base, owner, visitor, page } = await signedInVisitor()
    const hasFile = () => filesIn(server.dataDir).some((path) => path.includes(accountIdOn(page)))
    const laptop = newVisitor(base)
    await laptop.signIn(owner.person)

    expect((await visitor.post("/account/delete", { password: "a guess at it" })).status).toBe(400)
    expect(hasFile()).toBe(true)
    expect((await visitor.post("/account/delete", owner.person)).text).toContain("Your account has been deleted")
    expect([hasFile(), await laptop.isSignedIn(), await isConnected(base, owner)]).toEqual([false, false, false])
  })
})
