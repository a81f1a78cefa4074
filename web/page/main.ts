// The playground: three parts behind tabs.

import { setUpCheck } from "./check";
import { find, messageOf, optionGroup } from "./dom";
import { setUpHunt } from "./hunt";
import { shareTheme } from "./stage";
import { engine, setUpTeach } from "./teach";

const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];

function open(part: string | null): void {
  for (const tab of tabs) {
    const own = tab.getAttribute("aria-controls");
    tab.setAttribute("aria-selected", String(own === part));
    find(`#${own}`, HTMLElement).hidden = own !== part;
  }
}

function setUpTabs(): void {
  tabs.forEach((tab, position) => {
    tab.addEventListener("click", () => open(tab.getAttribute("aria-controls")));
    tab.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const neighbour = step === undefined ? undefined : tabs.at((position + step) % tabs.length);
      neighbour?.focus();
      neighbour?.click();
    });
  });
  open("teach");
}

function switchTheme(): void {
  const style = document.documentElement.style;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
  shareTheme();
}

async function start(): Promise<void> {
  setUpTabs();
  find("#theme", HTMLButtonElement).addEventListener("click", switchTheme);
  find("#open-about", HTMLButtonElement).addEventListener("click", () => find("#about", HTMLDialogElement).showModal());
  const { right, broken } = await engine.call("variants");
  for (const selector of ["#variant", "#check-variant", "#quarry"]) {
    find(selector, HTMLSelectElement).append(optionGroup("Right", right), optionGroup("Broken", broken));
  }
  setUpTeach(() => open("teach"));
  setUpCheck(() => open("check"));
  // The editor takes a while to start, and a lesson should not wait for it.
  if (find("#hunt", HTMLElement).hidden) find("#hunt-tab", HTMLElement).addEventListener("click", setUpHunt, { once: true });
  else setUpHunt();
}

start().catch((error: unknown) => {
  find("#remarks", HTMLElement).textContent = `This browser cannot run the playground: ${messageOf(error)}`;
});
