// The crate calls these in the worker.

import type { Reply } from "./protocol";

export function tell(words: string, share: number | undefined): void {
  self.postMessage({ progress: { words, share } } satisfies Reply);
}

export function tellOfCrash(cause: string): void {
  self.postMessage({ crash: `The work broke off: ${cause}\nThe sat2mcap command line may manage it.` } satisfies Reply);
}
