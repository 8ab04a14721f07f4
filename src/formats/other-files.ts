/** Files that people send by mistake, or that Mob cannot read, each with what to do instead. */
import { NoContactList, WHAT_TO_SEND } from "./parts.ts"

type Signs = ReadonlyArray<readonly [RegExp, string]>

const SAVE_AS = "Save the sheet as .xlsx or CSV."
const EXPORT = "Export the contacts from its app as vCard or CSV."

/** By their first bytes. */
const BINARY: Signs = [
  [
    /^\xd0\xcf\p{Cc}\xe0/u,
    `This is an old Excel file (.xls), an encrypted workbook or another Office document. ${SAVE_AS} Use no password.`
  ],
  [
    /^\p{Cc}\x8b\p{Cc}|^BZh\d1AY|^\xfd7zXZ|^.{257}ustar/su,
    "This is a tar, gzip or similar archive. Unpack it, or pack it as ZIP."
  ],
  [/^7z\xbc\xaf|^Rar!\p{Cc}/u, "This is a 7z or RAR archive. Unpack it, or pack it as ZIP."],
  [/^!BDN/, `This is an Outlook data file (.pst). ${EXPORT}`],
  [/^SQLite format 3/, `This is an SQLite database. ${EXPORT}`],
  [/^%PDF/, `This is a PDF. ${WHAT_TO_SEND}`]
]

const TEXT: Signs = [
  [/^\s*$/, `The file is empty. ${WHAT_TO_SEND}`],
  [/^\{\\rtf/, `This is an RTF document. ${WHAT_TO_SEND}`],
  [/^\/\/ <!-- <mdb:mork/, `This is Thunderbird's own address book (.mab). ${EXPORT}`],
  [/^\s*BEGIN:VCALENDAR/i, `This is a calendar, not a contact list. ${WHAT_TO_SEND}`],
  [
    /^(?=(From|Received|Return-Path|Delivered-To|MIME-Version):? )(?=.*\nSubject: )(?=.*\nTo: )(?!.*BEGIN:VCARD)/s,
    "This is an email. Save its attachment, and import that."
  ],
  [/^\s*<[?!a-z]/i, `This is HTML or XML, not a contact list. ${WHAT_TO_SEND}`]
]

/** By the paths in a ZIP archive. */
const PACKAGES: Signs = [
  [/^Index\/Document\.iwa$|\.numbers\/Index/m, `This is an Apple Numbers (.numbers) or Pages document. ${SAVE_AS}`],
  [/^content\.xml$/m, `This is an OpenDocument file (.ods or .odt). ${SAVE_AS}`],
  [/^xl\/workbook\.bin$/m, `This is a binary Excel workbook (.xlsb). ${SAVE_AS}`],
  [/^(word\/document|ppt\/presentation)\.xml$/m, `This is a Word (.docx) or PowerPoint document. ${WHAT_TO_SEND}`],
  [/\.abbu\//, `This is an archive of Apple's Contacts (.abbu). ${EXPORT}`]
]

const refusalBy = (signs: Signs) => (text: string) => {
  const message = signs.find(([pattern]) => pattern.test(text))?.[1]
  return message === undefined ? undefined : new NoContactList({ message })
}

export const otherBinary = refusalBy(BINARY)
export const otherText = refusalBy(TEXT)
export const otherPackage = refusalBy(PACKAGES)
