// Hunt: the default hunt, on a variant or on the text in the editor.

import { download, find } from "./dom";
import { Editor } from "./editor";
import { Job } from "./job";
import { showPage, showWords } from "./stage";

const OWN = "my own, in JavaScript";

const job = new Job(find("#hunt", HTMLElement));
const quarry = find("#quarry", HTMLSelectElement);
const stage = find("#feedback", HTMLElement);
const save = find("#save-feedback", HTMLButtonElement);

export function setUpHunt(): void {
  const editor = new Editor(find("#editor", HTMLElement));
  quarry.prepend(new Option(OWN));
  quarry.value = OWN;
  quarry.addEventListener("change", () => (find("#workbench", HTMLElement).hidden = quarry.value !== OWN));
  find("#restore", HTMLButtonElement).addEventListener("click", () => editor.restoreStarter());
  find("#start", HTMLButtonElement).addEventListener("click", () => hunt(editor));
}

async function hunt(editor: Editor): Promise<void> {
  const pointAtCause = (reason: string): void => {
    const line = /, on line (\d+):/.exec(reason);
    if (line) editor.selectLine(Number(line[1]));
  };
  save.hidden = true;
  showWords(stage, "");
  await job.run(
    async (engine) => {
      const hunting = quarry.value === OWN ? engine.call("huntProgram", editor.text) : engine.call("huntVariant", quarry.value);
      const { verdict, reason, page } = await hunting;
      showPage(stage, "The hunt's feedback", page);
      pointAtCause(reason);
      save.onclick = () => download("feedback.html", page);
      save.hidden = false;
      stage.scrollIntoView({ block: "nearest" });
      return verdict;
    },
    (message) => {
      showWords(stage, message, "bad");
      pointAtCause(message);
    },
  );
}
