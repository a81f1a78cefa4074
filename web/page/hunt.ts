// Hunt: the default hunt, on a variant or on the text in the editor, and a trial of that text on one formula.

import { download, find } from "./dom";
import { type Engine, Stopped } from "./engine";
import { asFile, showFeedback } from "./feedback";
import { Interim } from "./interim";
import { Job } from "./job";
import type { Hunted } from "./protocol";
import { Workbench } from "./workbench";

const OWN = "my own, in JavaScript";

const job = new Job(find("#hunt", HTMLElement));
const quarry = find("#quarry", HTMLSelectElement);
const stage = find("#feedback", HTMLElement);
const notice = find("#notice", HTMLElement);
const save = find("#save-feedback", HTMLButtonElement);

let workbench: Workbench;
/** What the latest run was given, and what it has told. */
let latest: { quarry: string; text: string; interim: Interim } | undefined;

export function setUpHunt(): void {
  workbench = new Workbench(markIfStale);
  quarry.prepend(new Option(OWN));
  quarry.value = OWN;
  quarry.addEventListener("change", showQuarry);
  find("#start", HTMLButtonElement).addEventListener("click", () => run(hunt));
  find("#trial", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    void run(tryOnOneFormula);
  });
}

export function openScript(file: File): void {
  quarry.value = OWN;
  showQuarry();
  void workbench.open(file);
}

function showQuarry(): void {
  const isOwn = quarry.value === OWN;
  find("#workbench", HTMLElement).hidden = find("#format", HTMLElement).hidden = !isOwn;
  find("#quarry-change", HTMLElement).textContent = quarry.selectedOptions[0]?.title ?? "";
  markIfStale();
}

function hunt(engine: Engine): Promise<Hunted> {
  return quarry.value === OWN ? engine.call("huntProgram", workbench.editor.text) : engine.call("huntVariant", quarry.value);
}

function tryOnOneFormula(engine: Engine): Promise<Hunted> {
  return engine.call("tryProgram", workbench.editor.text, find("#trial-formula", HTMLTextAreaElement).value);
}

async function run(work: (engine: Engine) => Promise<Hunted>): Promise<void> {
  const interim = new Interim(() => job.stop());
  latest = { quarry: quarry.value, text: workbench.editor.text, interim };
  markIfStale();
  save.hidden = true;
  find("#format", HTMLDetailsElement).open = false;
  showNotice("");
  stage.replaceChildren();

  const finish = async (engine: Engine): Promise<string> => {
    try {
      return show(await work(engine));
    } catch (error) {
      // A later run also stops this one, and then has the stage.
      if (!(error instanceof Stopped) || latest?.interim !== interim) throw error;
      const verdict = interim.finding ? show(interim.finding) : "stopped";
      showNotice(interim.describe());
      return verdict;
    } finally {
      interim.end();
    }
  };
  await job.run(finish, showError, (news) => interim.hear(news));
}

/** Returns the verdict. */
function show({ verdict, reason, page, warnings = [] }: Hunted): string {
  showNotice(warnings.map((warning) => `warning: ${warning}`).join("\n"));
  showFeedback(stage, "Feedback on the reduction", page);
  pointAtCause(reason);
  save.onclick = () => download("feedback.html", asFile(page));
  save.hidden = false;
  stage.scrollIntoView({ block: "nearest" });
  return verdict;
}

function showError(message: string): void {
  stage.replaceChildren(Object.assign(document.createElement("pre"), { textContent: message, className: "bad" }));
  stage.scrollIntoView({ block: "nearest" });
  pointAtCause(message);
}

function showNotice(text: string): void {
  notice.textContent = text;
  notice.hidden = !text;
  if (text) notice.scrollIntoView({ block: "nearest" });
}

function pointAtCause(reason: string): void {
  const mistake = latest?.interim.mistakeIn(reason);
  if (mistake && !isStale()) workbench.editor.mark(mistake);
}

function isStale(): boolean {
  if (!latest) return false;
  return latest.quarry !== quarry.value || (quarry.value === OWN && latest.text !== workbench.editor.text);
}

function markIfStale(): void {
  job.markStale(isStale());
}
