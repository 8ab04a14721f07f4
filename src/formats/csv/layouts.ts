/** Thunderbird and Outlook keep their columns in one order in every language, and their numbered ones give them away. */

const place = (whose: string, streets: ReadonlyArray<string>) =>
  [...streets, "City", "State", "Zip", "Country"].map((part) => `${whose} ${part}`)

/** An empty heading leaves the file's own. */
const THUNDERBIRD = [
  ...["First name", "Last name", "Display name", "Nickname", "Primary email", "Secondary email", "Screen name"],
  ...["Work phone", "Home phone", "Fax", "Pager", "Mobile"],
  ...["Home", "Work"].flatMap((whose) => place(whose, ["Street", "Street 2"])),
  ...["Job title", "", "Company", "Website 1", "Website 2", "Birth year", "Birth month", "Day of birth"],
  ...["", "", "", "", "Notes"]
]

/** The rest of Outlook's are in each language's alphabetical order. */
const OUTLOOK = [
  ...["Prefix", "First name", "Middle name", "Last name", "Suffix", "Company", "", "Job title"],
  ...["Work", "Home", "Other"].flatMap((whose) => place(whose, ["Street", "Street 2", "Street 3"])),
  ...["Assistant phone", "Work fax", "Work phone", "Work phone 2", "Callback", "Car phone", "Company main phone"],
  ...["Home fax", "Home phone", "Home phone 2", "ISDN", "Mobile", "Other fax", "Other phone", "Pager", "Primary phone"]
]

const LAYOUTS = [
  { english: THUNDERBIRD, numbers: { 27: "1", 28: "2", 31: "", 32: "1", 33: "2", 34: "3", 35: "4", 36: "" } },
  { english: OUTLOOK, numbers: { 9: "2", 10: "3", 16: "2", 17: "3", 23: "2", 24: "3", 25: "", 32: "2", 38: "2" } }
]

/** The English headings of a known layout. */
export const layoutOf = (headings: ReadonlyArray<string>): ReadonlyArray<string> | undefined =>
  LAYOUTS.find(
    ({ english, numbers }) =>
      english.every((_, index) => /\p{L}/u.test(headings[index] ?? "")) &&
      Object.entries(numbers).every(([index, number]) => headings[Number(index)]?.replace(/\D/g, "") === number)
  )?.english
