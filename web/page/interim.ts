// What a running hunt has told the page. It is all that is left once Stop has ended the worker.

import type { Call, Hunted, Mistake, News } from "./protocol";

/** A call that has run for this long is likely to be why the student pressed Stop. */
const LONG_CALL_MS = 1000;
/**
 * A page cannot limit a worker's memory, and an endless loop that allocates fills it within seconds. So a call is stopped
 * early on a small formula, and at the command's timeout on any.
 */
const CALL_LIMIT_MS = { least: 3000, perClause: 20, most: 10_000 };

export class Interim {
  /** The smallest counterexample so far. */
  finding: Hunted | undefined;
  private place = "";
  private running: { call: Call; since: number; log: string[] } | undefined;
  private readonly mistakes: Mistake[] = [];
  private alarm: number | undefined;
  private isOverdue = false;

  /** `stop` ends the worker, if a call takes far too long. */
  constructor(private readonly stop: () => void) {}

  hear(news: News): void {
    if ("progress" in news) this.place = ` (${news.progress.words})`;
    else if ("finding" in news) this.finding = news.finding;
    else if ("log" in news) this.running?.log.push(news.log);
    else if ("mistake" in news) this.mistakes.push(news.mistake);
    else this.watch(news.call);
  }

  /** Call it when the work is over. */
  end(): void {
    clearTimeout(this.alarm);
  }

  /** The one, of all that the script made, which this result quotes. */
  mistakeIn(reason: string): Mistake | undefined {
    return this.mistakes.find(({ message }) => reason.includes(message));
  }

  private watch(call: Call | undefined): void {
    clearTimeout(this.alarm);
    this.running = call && { call, since: performance.now(), log: [] };
    if (!call) return;
    const { least, perClause, most } = CALL_LIMIT_MS;
    this.alarm = setTimeout(() => {
      this.isOverdue = true;
      this.stop();
    }, Math.min(least + perClause * call.clauses, most));
  }

  /** Where the work was when it was stopped. */
  describe(): string {
    const how = this.isOverdue ? "Stopped for taking far too long" : "Stopped early";
    const stopped = this.finding
      ? `${how}${this.place}. Below is what had been found by then.`
      : `${how}, with no counterexample so far${this.place}. That is no pass.`;
    if (!this.running) return stopped;
    const { call, since, log } = this.running;
    const milliseconds = performance.now() - since;
    const who = call.name ? `Your function ${call.name}` : "The code outside your functions";
    const doubt = milliseconds > LONG_CALL_MS ? ", so it may be in an endless loop" : "";
    const paragraphs = [`${stopped} ${who} had been running for ${(milliseconds / 1000).toFixed(1)} s${doubt}.`];
    if (call.name) {
      const [variables, clauses, witness] = JSON.parse(call.inputs);
      paragraphs.push(`Its formula has ${variables} variables and these clauses:\n${JSON.stringify(clauses)}`);
      if (witness) paragraphs.push(`Its ${call.name === "encode" ? "model" : "assignment"}:\n${JSON.stringify(witness)}`);
    }
    if (log.length > 0) paragraphs.push(`The start of its debugging output:\n${log.join("\n")}`);
    return paragraphs.join("\n\n");
  }
}
