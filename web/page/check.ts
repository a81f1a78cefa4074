// Check: `verify` on a file.

import { find } from "./dom";
import { Job } from "./job";

/** Refused unread. The crate also limits the clauses, since a small file can unpack to any size. */
const MAX_FILE_BYTES = 64 * 2 ** 20;

const job = new Job(find("#check", HTMLElement));
const variant = find("#check-variant", HTMLSelectElement);
const picker = find("#file", HTMLInputElement);
const again = find("#check-again", HTMLButtonElement);
const report = find("#report", HTMLElement);

/** That of the latest run. */
let checkedVariant: string | undefined;

export function setUpCheck(): void {
  picker.addEventListener("change", checkPicked);
  again.addEventListener("click", checkPicked);
  variant.addEventListener("change", () => job.markStale(variant.value !== (checkedVariant ?? variant.value)));
}

export function checkDropped(files: FileList): void {
  picker.files = files;
  checkPicked();
}

function checkPicked(): void {
  if (picker.files?.[0]) void check(picker.files[0], variant.value);
}

async function check(file: File, name: string): Promise<void> {
  again.disabled = false;
  checkedVariant = name;
  job.markStale(false);
  show("");
  await job.run(async (engine) => {
    if (file.size > MAX_FILE_BYTES) {
      throw new Error(`${file.name} is too large for a browser. Use the command line: sat2mcap verify FILE`);
    }
    const { verdict, text } = await engine.call("check", file.name, await bytesOf(file), name);
    show(text);
    return verdict;
  }, show);
}

/** A browser lets a page read a file only as it was when it was chosen. */
async function bytesOf(file: File): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    // An empty picker takes the same file again.
    picker.value = "";
    again.disabled = true;
    if (navigator.userActivation?.isActive) picker.click();
    throw new Error(`${file.name} has been changed or moved since you chose it. Choose it again, or drop it here.`);
  }
}

function show(text: string): void {
  report.textContent = text;
  report.hidden = !text;
}
