import { addDays, partsOf } from "../../domain/dates/calendar.ts"
import type { NewPerson } from "../crm/people/shortcuts.ts"

/** The day and month of a birthday that is `days` away. 29 February would not exist in most years of birth. */
const birthday = (today: string, days: number, turning: number) => {
  const next = addDays(today, days).replace(/-02-29$/, "-02-28")
  return `${partsOf(next).year - turning}${next.slice(4)}`
}

/**
 * Invented people, by first name. The homepage's example sentences need one Tom with a birthday, one Mike, one Lisa,
 * and no Sarah. Addresses and numbers are from the ranges that are set aside for fiction.
 */
export const demoPeople = (today: string) =>
  ({
    Tom: {
      last_name: "Okafor",
      birthday: birthday(today, 5, 38),
      is_favorite: true,
      job_title: "Sound engineer",
      company: "Lantern Studios",
      email: "tom.okafor@example.com",
      phone: "+1 202 555 0114",
      met_description: "Shared a flat in our first year of university",
      tags: ["friends", "university"],
      note: "Restoring a 1970s turntable. Hates surprise parties, loves a long dinner."
    },
    Priya: {
      last_name: "Okafor",
      maiden_name: "Raman",
      birthday: birthday(today, 140, 37),
      job_title: "Paediatrician",
      company: "Northside Clinic",
      email: "priya@example.com",
      tags: ["friends"],
      note: "Training for her first half marathon."
    },
    Ada: {
      last_name: "Okafor",
      birthday: birthday(today, 230, 5),
      tags: ["kids"],
      note: "Knows more dinosaurs than any adult in the room."
    },
    Mike: {
      last_name: "Brandt",
      birthday: birthday(today, 96, 41),
      job_title: "Product designer",
      company: "Fernway",
      email: "mike.brandt@example.com",
      phone: "+1 202 555 0127",
      keep_in_touch_days: 21,
      tags: ["friends", "climbing"],
      note: "Thinking about going freelance. Takes his coffee black."
    },
    Lisa: {
      last_name: "Moreau",
      birthday: birthday(today, 24, 34),
      is_favorite: true,
      job_title: "Landscape architect",
      company: "Greenline",
      phone: "+1 202 555 0133",
      keep_in_touch_days: 14,
      tags: ["family"],
      note: "Waiting to hear whether her offer on the house by the river was accepted."
    },
    Helen: {
      last_name: "Moreau",
      nickname: "Mum",
      birthday: birthday(today, 61, 68),
      is_favorite: true,
      phone: "+1 202 555 0148",
      keep_in_touch_days: 7,
      tags: ["family"],
      note: "Has taken up watercolours. Her knee is much better since the operation."
    },
    Walter: {
      last_name: "Moreau",
      nickname: "Dad",
      birthday: birthday(today, 300, 71),
      phone: "+1 202 555 0149",
      tags: ["family"],
      note: "Ask about the tomatoes."
    },
    Jonas: {
      last_name: "Weiss",
      birthday: birthday(today, 205, 36),
      job_title: "Carpenter",
      tags: ["family"],
      note: "Building a canoe in the garage, for the third year."
    },
    Clara: { last_name: "Weiss", birthday: birthday(today, 18, 4), tags: ["kids"] },
    Rosa: {
      last_name: "Ferreira",
      nickname: "Nana",
      birthday: birthday(today, 112, 91),
      tags: ["family"],
      note: "Still does the crossword in pen."
    },
    Yuki: {
      last_name: "Hayashi",
      birthday: birthday(today, 180, 36),
      job_title: "Translator",
      email: "yuki@example.org",
      keep_in_touch_days: 60,
      tags: ["friends", "university"],
      note: "Offered her spare room for any visit to Kyoto."
    },
    Diego: {
      last_name: "Núñez",
      job_title: "Chef",
      company: "Casa Olmo",
      phone: "+1 202 555 0162",
      keep_in_touch_days: 30,
      tags: ["friends", "climbing"],
      note: "Wants to open a place of his own. Free on Mondays only."
    },
    Grace: {
      last_name: "Adeyemi",
      job_title: "Head of engineering",
      company: "Fernway",
      email: "grace.adeyemi@example.net",
      keep_in_touch_days: 90,
      met_description: "My first manager",
      tags: ["work"],
      note: "Her advice: write the announcement before starting the project."
    },
    Noor: {
      last_name: "Haddad",
      job_title: "Data analyst",
      company: "Fernway",
      email: "noor.haddad@example.net",
      tags: ["work"],
      note: "Runs the office book club, and is looking for short novels."
    },
    Otto: {
      last_name: "Lindqvist",
      age: 79,
      phone: "+1 202 555 0175",
      tags: ["neighbours"],
      note: "Has our spare key."
    }
  }) satisfies Record<string, Partial<NewPerson>>

export type DemoName = keyof ReturnType<typeof demoPeople>

/** Grace again, as a phone might have her, so that there is a duplicate to find. */
export const SECOND_CARD: NewPerson = {
  first_name: "Gracie",
  last_name: "Adeyemi",
  job_title: "Engineering manager",
  company: "Fernway",
  email: "grace.adeyemi@example.net",
  phone: "+1 202 555 0181",
  is_favorite: false
}
