import { ADDRESS_PARTS } from "../../domain/records/address.ts"

export interface Section {
  readonly title: string
  readonly fields: ReadonlyArray<string>
}

/** What an operation's schema does not say about its form. */
export interface Layout {
  readonly message: string
  /** The call is incomplete without any of these, though none of them is required. */
  readonly needsOneOf?: ReadonlyArray<string>
  /** Further forms that the user may choose. A field in none of them is on the first form. */
  readonly sections?: Readonly<Record<string, Section>>
  readonly titles?: Readonly<Record<string, string>>
  /** Whether the user is among the people to choose from, even before they have a card. */
  readonly offersMe?: boolean
}

const CONTACT_SECTIONS = {
  contact_methods: { title: "Contact methods", fields: ["email", "phone", "city"] },
  work: { title: "Work", fields: ["job_title", "company", "industry", "work_notes"] },
  how_we_met: {
    title: "How we met",
    fields: [
      "met_at_date",
      "met_at_location",
      "met_through_contact_id",
      "met_description",
      "relationship",
      "related_to"
    ]
  },
  personal: {
    title: "Personal",
    fields: [
      "name_prefix",
      "middle_name",
      "name_suffix",
      "maiden_name",
      "gender",
      "pronouns",
      "age",
      "birthday_calendar",
      "avatar_url",
      "status",
      "deceased_date"
    ]
  },
  keeping_in_touch: { title: "Keeping in touch", fields: ["is_favorite", "keep_in_touch_days", "tags", "note"] }
}

/** By the label of the call. */
const LAYOUTS: Readonly<Record<string, Layout>> = {
  contact_create: {
    message: "Add a contact",
    sections: CONTACT_SECTIONS,
    titles: {
      met_at_date: "When you met",
      met_at_location: "Where you met",
      met_through_contact_id: "Who introduced you",
      met_description: "How you met",
      relationship: "They are the",
      related_to: "Of this person",
      keep_in_touch_days: "Days between contact",
      avatar_url: "Link to a photo"
    }
  },
  "relationship_manage add": {
    message: "Add a relationship",
    offersMe: true,
    titles: { contact_id: "This person", relationship_type: "Is the", related_contact_id: "Of this person" }
  },
  "activity_manage create": {
    message: "Log an interaction",
    titles: { participant_contact_ids: "Participants", occurred_at: "When", duration_minutes: "Minutes" }
  },
  "reminder_manage create": { message: "Set a reminder" },
  "address_manage add": { message: "Add an address", needsOneOf: ADDRESS_PARTS },
  "life_event_manage create": { message: "Record a life event", titles: { occurred_at: "When" } },
  "gift_manage create": { message: "Add a gift", titles: { name: "Gift", url: "Link" } }
}

export const layoutOf = (label: string): Layout => LAYOUTS[label] ?? { message: "Fill in the details" }
