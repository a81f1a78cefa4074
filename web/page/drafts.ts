// Keeps the editor's text in the browser. Tabs that come to differ each get a draft of their own.

/** The first draft's key. The others add a suffix to it. A draft's value is its text. */
const FIRST = "sat2mcap.reduction";
/** Holds a key: in local storage that of the last edit, and in session storage that of this tab. */
const CURRENT = "sat2mcap.draft";
/** In session storage: this tab's text, in case its draft is overwritten while the tab sleeps or shows another site. */
const OWN_TEXT = "sat2mcap.text";
/** Before a draft's key, it holds the time of that draft's last edit. */
const EDITED = "sat2mcap.edited.";

export interface Draft {
  key: string;
  text: string;
  /** Earlier releases kept no time. */
  edited: Date | undefined;
}

export class Drafts {
  /** That of this tab's draft. */
  key = attempt(() => sessionStorage.getItem(CURRENT)) ?? FIRST;
  /** What this tab last read or wrote under its key. */
  private known = attempt(() => sessionStorage.getItem(OWN_TEXT));
  /** Hears of other tabs' edits. */
  onChange = (): void => {};

  /** A page makes this at once, since its draft needs guarding even while the editor is not on show. */
  constructor() {
    this.rescue();
    addEventListener("storage", () => {
      this.rescue();
      this.onChange();
    });
  }

  /** The text with which the editor starts: this tab's own, or else the last that any tab edited. */
  resume(): string | undefined {
    return this.known ?? this.open(attempt(() => sessionStorage.getItem(CURRENT) ?? localStorage.getItem(CURRENT)) ?? FIRST);
  }

  /** Makes this tab's draft, and that of the next visit, the one with this key. Returns its text. */
  choose(key: string): string | undefined {
    attempt(() => localStorage.setItem(CURRENT, key));
    return this.open(key);
  }

  /** Says whether the browser kept it. */
  keep(text: string): boolean {
    this.write(this.isOverwritten() ? newKey() : this.key, text);
    return this.choose(this.key) === text;
  }

  /** Deletes this tab's draft, and returns the text of the newest that is left. */
  discard(): string | undefined {
    for (const key of [this.key, EDITED + this.key]) attempt(() => localStorage.removeItem(key));
    return this.choose(this.all().at(-1)?.key ?? FIRST);
  }

  /** The oldest first. */
  all(): Draft[] {
    const entries = attempt(() => Object.entries<string>(localStorage)) ?? [];
    const drafts = entries.filter(([key]) => key.startsWith(FIRST)).map(([key, text]) => ({ key, text, edited: editedAt(key) }));
    return drafts.sort((one, other) => (one.key < other.key ? -1 : 1));
  }

  /** Another tab may have gone on from this tab's text, which must outlive this tab all the same. */
  private rescue(): void {
    if (this.known === undefined || !this.isOverwritten()) return;
    const same = this.all().find(({ text }) => text === this.known);
    if (same) this.open(same.key);
    else this.write(newKey(), this.known);
  }

  private isOverwritten(): boolean {
    return attempt(() => localStorage.getItem(this.key)) !== this.known;
  }

  private open(key: string): string | undefined {
    const text = attempt(() => localStorage.getItem(key));
    [this.key, this.known] = [key, text];
    attempt(() => sessionStorage.removeItem(OWN_TEXT));
    attempt(() => sessionStorage.setItem(CURRENT, key));
    if (text !== undefined) attempt(() => sessionStorage.setItem(OWN_TEXT, text));
    return text;
  }

  private write(key: string, text: string): void {
    attempt(() => {
      localStorage.setItem(key, text);
      localStorage.setItem(EDITED + key, String(Date.now()));
    });
    this.open(key);
  }
}

function newKey(): string {
  return `${FIRST}.${Date.now()}.${Math.random().toString(36).slice(2)}`;
}

function editedAt(key: string): Date | undefined {
  const time = Number(attempt(() => localStorage.getItem(EDITED + key)));
  return time ? new Date(time) : undefined;
}

/** A browser may refuse storage, and the editor must work all the same. */
function attempt<T>(use: () => T | null): T | undefined {
  try {
    return use() ?? undefined;
  } catch {
    return undefined;
  }
}
