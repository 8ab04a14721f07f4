import type { Candidate } from "../../domain/errors.ts"
import type { Choice } from "../../services/forms.ts"

export const choicesOf = (candidates: ReadonlyArray<Candidate>): Array<Choice> =>
  candidates.map(({ id, name, detail }) => ({ value: id, title: detail ? `${name} (${detail})` : name }))
