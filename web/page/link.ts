// The lesson's state in the address: #formula=...&variant=...

const FIELD = /^(formula|variant|exercise|response)=/;

/** People write links by hand too, so an `&` that starts no field is the formula's own. */
export function readLink(): Map<string, string> {
  const fields = location.hash.slice(1).split(/&(?=\w+=)/).filter((field) => FIELD.test(field));
  return new Map(fields.map((field) => [field.slice(0, field.indexOf("=")), decode(field.slice(field.indexOf("=") + 1))]));
}

function decode(value: string): string {
  // A form escapes brackets and writes a space as +. Between bare brackets, + means "or".
  const spaced = value.includes("(") ? value : value.replaceAll("+", " ");
  try {
    return decodeURIComponent(spaced);
  } catch {
    return spaced;
  }
}

export function writeLink(fields: Record<string, string | undefined>): void {
  const given = Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  history.replaceState(null, "", `#${new URLSearchParams(given)}`);
}
