/** A field's name or a choice as a person reads it: `related_contact_ids` gives "Related contacts". */
export const titleOf = (name: string): string =>
  name
    .replace(/^is_/, "")
    .replace(/_id(s?)$/, "$1")
    .replaceAll("_", " ")
    .replace(/^./u, (letter) => letter.toUpperCase())
