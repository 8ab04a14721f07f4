import type { ActivityFields } from "../../domain/records/activity.ts"
import type { DemoName } from "./people.ts"

/** The first is that to the second. */
export const TIES: ReadonlyArray<readonly [DemoName, string, DemoName | "me"]> = [
  ["Tom", "best_friend", "me"],
  ["Priya", "wife", "Tom"],
  ["Ada", "daughter", "Tom"],
  ["Ada", "daughter", "Priya"],
  ["Lisa", "sister", "me"],
  ["Helen", "mother", "me"],
  ["Walter", "father", "me"],
  ["Helen", "mother", "Lisa"],
  ["Walter", "father", "Lisa"],
  ["Helen", "wife", "Walter"],
  ["Rosa", "mother", "Helen"],
  ["Jonas", "husband", "Lisa"],
  ["Clara", "daughter", "Lisa"],
  ["Clara", "daughter", "Jonas"],
  ["Yuki", "classmate", "Tom"],
  ["Otto", "neighbour", "me"],
  ["Grace", "mentor", "me"],
  ["Mike", "friend", "me"],
  ["Mike", "colleague", "Noor"],
  ["Mike", "friend", "Diego"]
]

interface Meeting extends Omit<ActivityFields, "participant_contact_ids" | "occurred_at"> {
  readonly daysAgo: number
  readonly people: ReadonlyArray<DemoName>
}

/** Yuki, Grace and Diego have been left longer than their cadence. */
export const MEETINGS: ReadonlyArray<Meeting> = [
  { daysAgo: 2, people: ["Helen", "Walter"], type: "video_call", title: "Catching up with Mum and Dad" },
  { daysAgo: 4, people: ["Otto"], type: "in_person", title: "Walked Biscuit together", activity_type_id: "Favor" },
  { daysAgo: 6, people: ["Noor"], type: "in_person", title: "Lunch after book club", activity_type_id: "Lunch" },
  { daysAgo: 9, people: ["Lisa"], type: "phone_call", title: "Talked about the house", duration_minutes: 40 },
  {
    daysAgo: 12,
    people: ["Tom", "Priya"],
    type: "in_person",
    title: "Dinner at theirs",
    description: "Tom's turntable nearly works. Priya is up to 15 km.",
    activity_type_id: "Dinner"
  },
  {
    daysAgo: 17,
    people: ["Mike"],
    type: "in_person",
    title: "Coffee and portfolio review",
    activity_type_id: "Coffee"
  },
  { daysAgo: 52, people: ["Mike", "Diego"], type: "activity", title: "Bouldering", location: "The Quarry" },
  { daysAgo: 118, people: ["Grace"], type: "in_person", title: "Career chat", activity_type_id: "Lunch" },
  { daysAgo: 161, people: ["Yuki"], type: "video_call", title: "A tour of her new flat" },
  { daysAgo: 44, people: ["Tom"], type: "activity", title: "Record fair at the old depot" },
  ...[23, 75, 98, 104, 196, 262, 270, 281, 320].map((daysAgo): Meeting => ({
    daysAgo,
    people: ["Tom"],
    ...(daysAgo % 2 === 0 ? { type: "in_person", title: "Ramen after work" } : { type: "phone_call" })
  }))
]
