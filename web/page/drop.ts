// A file may be dropped anywhere on the page. A script goes to the editor, and anything else to Check.

import { find } from "./dom";

const SCRIPT = /\.[cm]?js(\.txt)?$/i;
const FORMULA = /\.(cnf|dimacs|gz|bz2|xz|lzma|zst)$/i;

export interface DropTargets {
  showCheck(): void;
  check(files: FileList): void;
  edit(file: File): void;
}

export function setUpDrop(targets: DropTargets): void {
  const [zone, workbench] = [find("#drop", HTMLElement), find("#workbench", HTMLElement)];
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    // A file's name is not known until it is dropped, so an editor that is on show stays.
    if (workbench.closest("[hidden]")) targets.showCheck();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));

  const take = (event: DragEvent): void => {
    const files = event.dataTransfer?.files;
    const file = files?.[0];
    if (!files || !file) return;
    event.preventDefault();
    // The editor would paste the file into the middle of its text.
    event.stopPropagation();
    zone.classList.remove("over");
    const isOnEditor = event.composedPath().includes(workbench);
    if (SCRIPT.test(file.name) || (isOnEditor && !FORMULA.test(file.name))) return targets.edit(file);
    targets.showCheck();
    targets.check(files);
  };
  document.addEventListener("drop", take, { capture: true });
}
