// Long work in a panel: its progress, its clock, its Stop button and its last word.

import { find, messageOf } from "./dom";
import { Engine, Stopped } from "./engine";
import type { News } from "./protocol";

const TONES: Record<string, string> = { agree: "good", pass: "good", disagree: "bad", fail: "bad" };

export class Job {
  private engine: Engine | undefined;
  private readonly stopButton: HTMLButtonElement;
  private readonly bar: HTMLProgressElement;
  private readonly status: HTMLElement;
  private readonly clock: HTMLElement;

  constructor(private readonly panel: Element) {
    this.stopButton = find(".stop", HTMLButtonElement, panel);
    this.bar = find("progress", HTMLProgressElement, panel);
    this.status = find("[role=status]", HTMLElement, panel);
    this.clock = find(".clock", HTMLElement, panel);
    this.stopButton.addEventListener("click", () => this.stop());
  }

  stop(): void {
    this.engine?.close();
  }

  /** Shows whether the result is about something that has changed since. */
  markStale(isStale: boolean): void {
    this.panel.classList.toggle("stale", isStale);
    find(".stale-note", HTMLElement, this.panel).hidden = !isStale;
  }

  /** Stops any earlier work. `work` returns the verdict; `refuse` shows why there is none. */
  async run(work: (engine: Engine) => Promise<string>, refuse: (message: string) => void, hear?: (news: News) => void): Promise<void> {
    this.stop();
    const engine = (this.engine = new Engine((news) => {
      if ("progress" in news) this.show(news.progress.words, news.progress.share);
      hear?.(news);
    }));
    const start = performance.now();
    const tick = (): void => void (this.clock.textContent = `${((performance.now() - start) / 1000).toFixed(1)} s`);
    const ticking = setInterval(tick, 100);
    this.setBusy(true);
    this.show("Starting", undefined);
    const verdict = await work(engine).catch((error: unknown) => {
      if (error instanceof Stopped) return "stopped";
      refuse(messageOf(error));
      return "error";
    });
    clearInterval(ticking);
    engine.stop();
    if (this.engine !== engine) return;
    tick();
    // What a hunt had found by then stands, but must not pass for its last word.
    if (engine.isClosed && verdict !== "stopped") this.clock.prepend("stopped early, after ");
    this.setBusy(false);
    this.status.textContent = verdict;
    this.status.className = TONES[verdict] ?? "doubtful";
  }

  private show(words: string, share: number | undefined): void {
    this.status.textContent = words;
    this.status.className = "";
    if (share === undefined) this.bar.removeAttribute("value");
    else this.bar.value = share;
  }

  private setBusy(isBusy: boolean): void {
    this.stopButton.disabled = this.bar.hidden = !isBusy;
    // A screen reader then waits for the last word.
    this.status.setAttribute("aria-busy", String(isBusy));
  }
}
