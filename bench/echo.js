// The yardstick: a bare node:http server that parses JSON and sends it back.
import { createServer } from "node:http"

const server = createServer((request, response) => {
  const chunks = []
  request.on("data", (chunk) => chunks.push(chunk))
  request.on("end", () =>
    response.setHeader("content-type", "application/json").end(JSON.stringify(JSON.parse(Buffer.concat(chunks))))
  )
})
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`))
