// The editor, and where its text comes from and goes: drafts, files, the skeleton and the starter.

import { textOf } from "../../grading/node/script.mjs";
import { download, find } from "./dom";
import { Drafts } from "./drafts";
import { Editor } from "./editor";

/** The texts of starter.js and skeleton.js, from web/bundle.mjs. */
declare const STARTER: string;
declare const SKELETON: string;

const FILE_NAME = "reduction.js";
const MAX_FILE_BYTES = 2 ** 20;

const menu = find("#drafts", HTMLSelectElement);
const picker = find("#script-file", HTMLInputElement);
const question = find("#replace", HTMLDialogElement);
const trouble = find("#file-trouble", HTMLElement);

export class Workbench {
  readonly editor: Editor;
  private readonly drafts = new Drafts(() => this.listDrafts());
  /** The text of the file that was last saved or opened. */
  private filed = "";

  constructor(onEdit: () => void) {
    this.editor = new Editor(find("#editor", HTMLElement), this.drafts.open(this.drafts.key) ?? STARTER, () => {
      const isKept = this.drafts.keep(this.editor.text);
      trouble.textContent = isKept ? "" : "This browser does not keep your text. Save it before you leave.";
      this.listDrafts();
      onEdit();
    });
    this.listDrafts();
    menu.addEventListener("change", () => this.editor.replace(this.drafts.open(menu.value) ?? ""));
    picker.addEventListener("change", () => this.openPicked());
    find("#open-script", HTMLButtonElement).addEventListener("click", () => picker.click());
    find("#save-script", HTMLButtonElement).addEventListener("click", () => this.save());
    find("#skeleton", HTMLButtonElement).addEventListener("click", () => this.replace(SKELETON, "the skeleton"));
    find("#restore", HTMLButtonElement).addEventListener("click", () => this.replace(STARTER, "the starter"));
  }

  private save(): void {
    this.filed = this.editor.text;
    download(FILE_NAME, this.filed);
  }

  private async openPicked(): Promise<void> {
    const file = picker.files?.[0];
    if (!file) return;
    // Otherwise picking the same file again would be no change.
    picker.value = "";
    const bytes = file.size > MAX_FILE_BYTES ? undefined : await file.arrayBuffer().catch(() => undefined);
    const text = bytes && textOf(new Uint8Array(bytes));
    if (text === undefined || text.includes("\0")) {
      trouble.textContent = `${file.name} could not be read as a text of at most 1 MiB.`;
    } else if (await this.replace(text, file.name)) {
      this.filed = this.editor.text;
    }
  }

  /** Asks first if the text is nowhere else. Says whether it was replaced. */
  private async replace(text: string, name: string): Promise<boolean> {
    const isElsewhere = [STARTER, SKELETON, this.filed, text, ""].includes(this.editor.text);
    const answer = isElsewhere ? "replace" : await askToReplace(name);
    if (answer === "save") this.save();
    else if (answer !== "replace") return false;
    this.editor.replace(text);
    return true;
  }

  private listDrafts(): void {
    const all = this.drafts.all();
    const options = all.map(({ key, text }, position) => new Option(`Draft ${position + 1}, of length ${text.length}`, key));
    menu.replaceChildren(...options);
    menu.value = this.drafts.key;
    menu.hidden = all.length < 2;
  }
}

/** The value of the button that was pressed, or nothing after Escape. */
function askToReplace(name: string): Promise<string> {
  find("#replacement", HTMLElement).textContent = name;
  question.returnValue = "";
  question.showModal();
  return new Promise((resolve) => question.addEventListener("close", () => resolve(question.returnValue), { once: true }));
}
