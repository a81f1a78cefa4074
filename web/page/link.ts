// The playground's state in the address: #formula=...&variant=...&tab=...&step=...&valuation=...

const NAMES = ["formula", "variant", "response", "exercise", "tab", "step", "valuation"] as const;
/** Safari refuses more than 100 changes of the address in 10 s, and a dragged point makes more than that. */
const PAUSE_MS = 250;

export type Link = Partial<Record<(typeof NAMES)[number], string>>;

/** What the address holds, or will after the pause. */
let link: Link = {};
let knownHash = "";
let pending: number | undefined;

/** Calls `open` with the link now, and again whenever the reader follows another or goes back. */
export function followLinks(open: (link: Link) => void): void {
  const follow = (): void => {
    clearTimeout(pending);
    [link, knownHash, pending] = [readAddress(), location.hash, undefined];
    open(link);
  };
  addEventListener("hashchange", follow);
  follow();
}

/** Changes these fields in place, after a pause. A field that is undefined is dropped. */
export function amendLink(changes: Link): void {
  link = { ...link, ...changes };
  clearTimeout(pending);
  pending = setTimeout(() => writeAddress("replaceState"), PAUSE_MS);
}

/** Changes these fields in a new entry of the history, so that Back returns to the present one. */
export function advanceLink(changes: Link): void {
  if (pending !== undefined) writeAddress("replaceState");
  const before = hashOf(link);
  link = { ...link, ...changes };
  if (hashOf(link) !== before) writeAddress("pushState");
}

/** People write links by hand too, so an `&` that starts no field is the formula's own. */
function readAddress(): Link {
  const found: Link = {};
  for (const field of location.hash.slice(1).split(/&(?=\w+=)/)) {
    const name = NAMES.find((known) => field.startsWith(`${known}=`));
    if (name) found[name] = decode(field.slice(name.length + 1));
  }
  return found;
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

function hashOf(fields: Link): string {
  const given = new URLSearchParams();
  for (const name of NAMES) {
    if (fields[name] !== undefined) given.set(name, fields[name]);
  }
  return `#${given}`;
}

function writeAddress(method: "pushState" | "replaceState"): void {
  clearTimeout(pending);
  pending = undefined;
  // The reader has just followed another link, and its event is on the way.
  if (location.hash !== knownHash) return;
  try {
    history[method](null, "", hashOf(link));
    knownHash = location.hash;
  } catch {
    // A browser may refuse, as it does inside `srcdoc`. The page goes on without its link.
  }
}
