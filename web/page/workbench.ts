// The editor, and where its text comes from and goes: drafts, files, the skeleton and the starter.

import { textOf } from "../../grading/node/script.mjs";
import { download, find } from "./dom";
import { type Draft, Drafts } from "./drafts";
import { Editor } from "./editor";

/** The texts of starter.js and skeleton.js, from web/bundle.mjs. */
declare const STARTER: string;
declare const SKELETON: string;

const FILE_NAME = "reduction.js";
const MAX_FILE_BYTES = 2 ** 20;
const LABEL_CHARACTERS = 40;

const menu = find("#drafts", HTMLSelectElement);
const deleter = find("#delete-draft", HTMLButtonElement);
const picker = find("#script-file", HTMLInputElement);
const question = find("#replace", HTMLDialogElement);
const trouble = find("#file-trouble", HTMLElement);
const drafts = new Drafts();

export class Workbench {
  readonly editor: Editor;
  /** The text of the file that was last saved or opened. */
  private filed = "";

  constructor(private readonly onChange: () => void) {
    this.editor = new Editor(find("#editor", HTMLElement), drafts.resume() ?? STARTER, () => {
      const isKept = drafts.keep(this.editor.text);
      trouble.textContent = isKept ? "" : "This browser does not keep your text. Save it before you leave.";
      listDrafts();
      onChange();
    });
    drafts.onChange = listDrafts;
    listDrafts();
    menu.addEventListener("change", () => this.turnTo(drafts.choose(menu.value)));
    deleter.addEventListener("click", () => this.deleteDraft());
    picker.addEventListener("change", () => this.openPicked());
    find("#open-script", HTMLButtonElement).addEventListener("click", () => picker.click());
    find("#save-script", HTMLButtonElement).addEventListener("click", () => this.save());
    find("#skeleton", HTMLButtonElement).addEventListener("click", () => this.replace(SKELETON, "the skeleton"));
    find("#restore", HTMLButtonElement).addEventListener("click", () => this.replace(STARTER, "the starter"));
  }

  async open(file: File): Promise<void> {
    const bytes = file.size > MAX_FILE_BYTES ? undefined : await file.arrayBuffer().catch(() => undefined);
    const text = bytes && textOf(new Uint8Array(bytes));
    if (text === undefined || text.includes("\0")) {
      trouble.textContent = `${file.name} could not be read as a text of at most 1 MiB.`;
    } else if (await this.replace(text, file.name)) {
      this.filed = this.editor.text;
    }
  }

  private openPicked(): void {
    const file = picker.files?.[0];
    // Otherwise picking the same file again would be no change.
    picker.value = "";
    if (file) void this.open(file);
  }

  private save(): void {
    this.filed = this.editor.text;
    download(FILE_NAME, this.filed);
  }

  private turnTo(draft: string | undefined): void {
    this.editor.load(draft ?? STARTER);
    listDrafts();
    this.onChange();
  }

  private async deleteDraft(): Promise<void> {
    if (await this.mayGiveUpText("Delete", "this draft")) this.turnTo(drafts.discard());
  }

  /** Says whether the text was replaced. */
  private async replace(text: string, name: string): Promise<boolean> {
    const may = text === this.editor.text || (await this.mayGiveUpText("Replace", `it with ${name}`));
    if (may) this.editor.replace(text);
    return may;
  }

  /** Asks first if the text is nowhere else. */
  private async mayGiveUpText(verb: string, object: string): Promise<boolean> {
    if ([STARTER, SKELETON, this.filed, ""].includes(this.editor.text)) return true;
    const answer = await ask(verb, object);
    if (answer === "save") this.save();
    return answer === "save" || answer === "go";
  }
}

function listDrafts(): void {
  const all = drafts.all();
  menu.replaceChildren(...all.map((draft) => new Option(labelOf(draft, all), draft.key)));
  menu.value = drafts.key;
  menu.hidden = deleter.hidden = all.length < 2;
}

/** When the draft was edited, and the first of its lines that tells it from the others. */
function labelOf(draft: Draft, all: Draft[]): string {
  const linesOf = (text: string): string[] => text.split("\n").map((line) => line.trim()).filter(Boolean);
  const given = new Set(linesOf(`${STARTER}\n${SKELETON}`));
  const elsewhere = new Set(all.filter((other) => other !== draft).flatMap((other) => linesOf(other.text)));
  const lines = linesOf(draft.text);
  const written = lines.filter((line) => !given.has(line));
  const line = written.find((own) => !elsewhere.has(own)) ?? written.at(-1) ?? lines[0] ?? "(empty)";
  const shown = line.length > LABEL_CHARACTERS ? `${line.slice(0, LABEL_CHARACTERS)}…` : line;
  const time = draft.edited?.toLocaleString([], { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });
  return time ? `${time}: ${shown}` : shown;
}

/** The value of the button that was pressed, or nothing after Escape. */
function ask(verb: string, object: string): Promise<string> {
  find("#proposal", HTMLElement).textContent = `${verb} ${object}?`;
  find("[value=save]", HTMLButtonElement, question).textContent = `Save it, then ${verb.toLowerCase()}`;
  find("[value=go]", HTMLButtonElement, question).textContent = verb;
  question.returnValue = "";
  question.showModal();
  return new Promise((resolve) => question.addEventListener("close", () => resolve(question.returnValue), { once: true }));
}
