/**
 * What the views read, which is all that the browser's code knows of the server. A result is the part of a tool's own
 * that a view uses. Extras travel beside it in `_meta`, where no model reads them.
 */
import type { PeopleMap } from "./map.ts"

export type ViewName = "person" | "agenda" | "map" | "duplicates"

/** In a result's `_meta`, the extras. In a request's, a view's wish for them. */
export type ExtrasKey = "mob-crm/view"

type List<A> = ReadonlyArray<A>
type ById<A> = Readonly<Partial<Record<string, A>>>

export interface Paged<Row> {
  readonly data: List<Row>
  readonly total: number
  readonly page: number
  readonly per_page: number
}

export interface Named {
  readonly id: string
  readonly name: string
}

export interface PersonRow extends Named {
  readonly nickname?: string
  readonly company?: string
  readonly job_title?: string
  readonly birthday?: string
  readonly birthday_calendar?: string
  readonly status?: string
  readonly is_favorite?: boolean
  readonly is_me?: boolean
  readonly snippet?: string
}

export interface NoteRow {
  readonly id: string
  readonly title?: string
  readonly body: string
  readonly created_at?: string
  readonly truncated?: boolean
}

export interface Person extends PersonRow {
  readonly name_prefix?: string
  readonly name_suffix?: string
  readonly middle_name?: string
  readonly maiden_name?: string
  readonly pronouns?: string
  readonly age?: number
  readonly age_is_approximate?: boolean
  readonly deceased_date?: string
  readonly keep_in_touch_days?: number
  readonly connection?: string
  readonly work_notes?: string
  readonly met_at_date?: string
  readonly met_at_location?: string
  readonly met_description?: string
  readonly tags: List<string>
  readonly contact_methods: List<{ readonly type: string; readonly value: string; readonly label?: string }>
  readonly addresses: List<{
    readonly label?: string
    readonly street_line_1?: string
    readonly street_line_2?: string
    readonly city?: string
    readonly state_province?: string
    readonly postal_code?: string
    readonly country?: string
  }>
  readonly food_preferences?: {
    readonly allergies?: List<string>
    readonly dietary_restrictions?: List<string>
    readonly favorite_foods?: List<string>
    readonly disliked_foods?: List<string>
    readonly notes?: string
  }
  readonly custom_fields: List<{ readonly field_name: string; readonly field_value: string }>
  readonly pets: List<Named & { readonly species?: string; readonly breed?: string }>
  readonly notes: List<NoteRow>
  readonly activities: List<{ readonly type: string; readonly title?: string; readonly occurred_at: string }>
  readonly totals: { readonly notes: number }
  readonly truncated?: boolean
  readonly gifts: List<{ readonly name: string; readonly status: string }>
  readonly debt_summary: List<{ readonly summary: string }>
  readonly relationships: List<{
    readonly related_contact_id: string
    readonly related_contact_name: string
    readonly summary?: string
  }>
}

export interface AgendaRow {
  readonly date: string
  readonly time?: string
  readonly type: "birthday" | "reminder" | "task" | "life_event" | "anniversary" | "activity"
  readonly id: string
  readonly title: string
  readonly contact_id?: string
  readonly contact_name?: string
  readonly years?: number
  readonly age_turning?: number
  readonly days_until: number
}

export interface TimelineRow {
  readonly type: string
  readonly title: string
  readonly occurred_at: string
}

export interface Pair {
  readonly contact_id_1: string
  readonly contact_name_1: string
  readonly contact_id_2: string
  readonly contact_name_2: string
  readonly score: number
  readonly reason: string
}

/** One side of a pair. */
export interface Likeness extends PersonRow {
  readonly email?: string
  readonly phone?: string
  readonly address?: string
  readonly interaction_count?: number
  readonly created_at?: string
}

export interface Change {
  readonly id: string
  readonly made_at: string
  readonly source: string
  readonly summary: string
  readonly is_undone: boolean
}

/** Someone, and what they are to the person who is shown. */
export interface Tie extends Named {
  readonly role: string
  readonly is_family: boolean
}

export interface Results {
  readonly contact_get: Person
  readonly contact_list: Paged<PersonRow>
  readonly contact_timeline: Paged<TimelineRow>
  readonly note_list: Paged<NoteRow>
  readonly agenda: Paged<AgendaRow> & { readonly from: string; readonly to: string }
  readonly relationship_map: PeopleMap
  readonly contact_find_duplicates: Paged<Pair>
  readonly change_manage: Paged<Change>
}

interface PersonExtras {
  readonly coming: List<AgendaRow>
  /** Interactions in each of the last twelve months. */
  readonly months: List<{ readonly month: string; readonly count: number }>
  readonly last_interaction_at?: string
  readonly timeline: Paged<TimelineRow>
  readonly ties: List<Tie>
  readonly tie_count: number
}

interface AgendaExtras {
  /** By reminder, the one turn that Done and Snooze would act on. */
  readonly turns: ById<string>
}

interface MapExtras {
  /** By person. `rank` is a tag's place among all, so that it has the same colour on every map. */
  readonly tags: ById<List<{ readonly name: string; readonly color?: string; readonly rank: number }>>
  /** Each type of link on the map in words, as it reads from either end. */
  readonly roles: List<{ readonly type: string; readonly role: string; readonly inverse: string }>
}

interface DuplicatesExtras {
  readonly people: List<Likeness>
}

export interface OwnExtras extends Partial<PersonExtras & AgendaExtras & MapExtras & DuplicatesExtras> {
  /** Thumbnails as `data:` URIs, or null while they are being made. */
  readonly faces?: ById<string | null>
  readonly today?: string
}

export interface Extras extends OwnExtras {
  /** What is on offer to the caller, so that a view has no button that would be refused. */
  readonly tools: List<string>
  readonly isReadOnly: boolean
}
