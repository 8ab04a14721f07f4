import { BlockList, isIP } from "node:net"

const blockOf = (family: "ipv4" | "ipv6", ranges: string) => {
  const list = new BlockList()
  for (const [network = "", prefix] of ranges.split(/\s+/).map((range) => range.split("/")))
    list.addSubnet(network, Number(prefix), family)
  return list
}

/** IANA's special-purpose ranges, multicast, and what is reserved. */
const SPECIAL_V4 = blockOf(
  "ipv4",
  `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24
  192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3`
)
/** Outside it are loopback, the local ranges, and most of the forms that wrap an IPv4 address. */
const GLOBAL_V6 = blockOf("ipv6", "2000::/3")
/** Teredo and 6to4 wrap one too. The others are for documentation. */
const SPECIAL_V6 = blockOf("ipv6", "2001::/23 2002::/16 2001:db8::/32 3fff::/20")

/** Whether an IP address is on the public internet. */
export const isPublicAddress = (address: string): boolean => {
  if (isIP(address) === 4) return !SPECIAL_V4.check(address, "ipv4")
  return isIP(address) === 6 && GLOBAL_V6.check(address, "ipv6") && !SPECIAL_V6.check(address, "ipv6")
}

/** What can be told from the URL alone. A name's addresses are checked when it is connected to. */
export const mayBePublic = ({ protocol, hostname }: URL): boolean => {
  const host = hostname.replace(/^\[|\]$|\.$/g, "")
  return protocol === "https:" && (isIP(host) === 0 ? !/(^|\.)localhost$/.test(host) : isPublicAddress(host))
}
