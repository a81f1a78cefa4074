// The playground: three parts behind tabs.

import { checkDropped, setUpCheck } from "./check";
import { find, messageOf, optionGroup } from "./dom";
import { setUpDrop } from "./drop";
import { openScript, setUpHunt } from "./hunt";
import { type Link, advanceLink, followLinks } from "./link";
import { shareTheme } from "./stage";
import { engine, openLesson, setUpTeach } from "./teach";

const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
const parts = tabs.map((tab) => tab.getAttribute("aria-controls") ?? "");
let isHuntSetUp = false;

function open(part: string): void {
  tabs.forEach((tab, position) => tab.setAttribute("aria-selected", String(parts[position] === part)));
  for (const own of parts) find(`#${own}`, HTMLElement).hidden = own !== part;
  // The editor takes a while to start, and a lesson should not wait for it.
  if (part === "hunt" && !isHuntSetUp) {
    isHuntSetUp = true;
    setUpHunt();
  }
}

function choose(part: string): void {
  open(part);
  advanceLink({ tab: part === "teach" ? undefined : part });
}

function openLink(link: Link): void {
  open(parts.find((part) => part === link.tab) ?? "teach");
  openLesson(link);
}

function setUpTabs(): void {
  tabs.forEach((tab, position) => {
    tab.addEventListener("click", (event) => {
      choose(parts[position] ?? "teach");
      // After a click with a pointer, the arrow keys should turn the lesson's pages.
      if (event.detail > 0) tab.blur();
    });
    tab.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const neighbour = step === undefined ? undefined : tabs.at((position + step) % tabs.length);
      neighbour?.focus();
      neighbour?.click();
    });
    tab.removeAttribute("disabled");
  });
}

function switchTheme(): void {
  const style = document.documentElement.style;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
  shareTheme();
}

async function start(): Promise<void> {
  find("#theme", HTMLButtonElement).addEventListener("click", switchTheme);
  find("#open-about", HTMLButtonElement).addEventListener("click", () => find("#about", HTMLDialogElement).showModal());
  const { right, broken, changes } = await engine.call("variants");
  for (const selector of ["#variant", "#check-variant", "#quarry"]) {
    const menu = find(selector, HTMLSelectElement);
    menu.append(optionGroup("Correct", right), optionGroup("Broken on purpose", broken));
    for (const option of menu.options) option.title = changes[option.value] ?? "";
  }
  setUpTabs();
  setUpTeach();
  setUpCheck();
  setUpDrop({
    showCheck: () => choose("check"),
    check: checkDropped,
    edit: (file) => {
      choose("hunt");
      openScript(file);
    },
  });
  followLinks(openLink);
}

start().catch((error: unknown) => {
  const advice = "If this is a course site, download the file and open it in your browser.";
  find("#remarks", HTMLElement).textContent = `The playground cannot run here. ${advice}\n${messageOf(error)}`;
});
