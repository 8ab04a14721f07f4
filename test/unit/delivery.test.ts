import { expect, it } from "vitest"
import { isPublicAddress, mayBePublic } from "../../src/domain/delivery/public-address.ts"
import { writeNews } from "../../src/formats/messages/write.ts"
import { commandFor } from "../../src/services/system/delivery/ways/desktop.ts"

it.each(
  `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 169.254.1.1 172.31.255.255 192.168.1.1 198.19.0.1 224.0.0.1 255.255.255.255
  :: ::1 ::ffff:10.0.0.1 ::ffff:7f00:1 64:ff9b::a00:1 2002:a00:1:: 2001::1 2001:db8::1 fc00::1 fe80::1 ff02::1 a.test`.split(
    /\s+/
  )
)("%s is not public", (address) => expect(isPublicAddress(address)).toBe(false))

it.each(["11.0.0.1", "100.128.0.1", "172.32.0.1", "223.255.255.255", "2a00::1"])("%s is public", (address) =>
  expect(isPublicAddress(address)).toBe(true)
)

it.each([
  ["https://hooks.example.test/a", true],
  ["http://hooks.example.test/a", false],
  ["https://LOCALHOST./a", false],
  ["https://app.localhost/a", false],
  ["https://0x7f.1/a", false],
  ["https://2130706433/a", false],
  ["https://[::ffff:127.0.0.1]/a", false]
])("%s may be public: %s", (url, expected) => expect(mayBePublic(new URL(url))).toBe(expected))

const now = { millis: Date.parse("2031-04-16T08:00:00Z"), today: "2031-04-16", timezone: "UTC" }
const news = (items) =>
  writeNews(
    items.map((item) => ({ type: "task", id: "a", date: now.today, days_until: 0, ...item })),
    { type: "digest", now, accountUrl: "https://mob.test/account" }
  )

it("a user's words stay text, on one line", () => {
  const { title, mail } = news([{ title: "<b>Tea</b>\r\nBcc: x@example.test" }])
  expect(title).toBe("<b>Tea</b> Bcc: x@example.test")
  expect(mail.html).not.toContain("<b>")
})

it("a crowded day is cut short, and says by how much", () => {
  const { title, text } = news(Array.from({ length: 60 }, (_, number) => ({ title: `Task ${number}` })))
  expect([title, ...text.split("\n").slice(-2)]).toEqual([
    "Task 0, and 59 more",
    "📝 Task 49",
    "And 10 more. Your assistant can list them."
  ])
})

it("a desktop notification's words are never an option, markup or part of a script", () => {
  const words = { title: '-e "$(tea)"', text: "<i>a\\n & b" }
  expect(commandFor("linux", words).args.slice(-3)).toEqual(["--", words.title, "&lt;i&gt;a\\\\n &amp; b"])
  expect(commandFor("darwin", words).args.slice(2)).toEqual(["Mob", words.title, words.text])
  expect(commandFor("win32", words).args.join()).not.toContain("tea)")
  expect(Object.values(commandFor("win32", words).env)).toEqual([words.title, words.text])
})
