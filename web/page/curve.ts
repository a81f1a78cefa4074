// A response curve to drag. Numbers here only place the marks: the crate decides the side, exactly.

import { find, messageOf } from "./dom";
import { Engine, Stopped } from "./engine";
import type { Classified } from "./protocol";

const SVG = "http://www.w3.org/2000/svg";
/** In the picture's own units: where r = 0 and r = 1 are, and the same for the bars. */
const RATES = { bottom: 150, top: 24 };
const BARS = { bottom: 280, top: 200 };
const KEY_STEPS: Record<string, number> = { ArrowUp: 0.01, ArrowRight: 0.01, ArrowDown: -0.01, ArrowLeft: -0.01, PageUp: 0.1, PageDown: -0.1 };
const HEADLINES = { hard: "Hard: strongly NP-complete", easy: "Easy: a flow problem", rises: "It rises: outside the theorem" };

export const responseBox = find("#response", HTMLInputElement);
const plot = find("#plot", SVGSVGElement);
const side = find("#side", HTMLElement);
const reason = find("#reason", HTMLElement);
const engine = new Engine();
/** One for each h that is shown, and the last for all beyond. */
let rates: string[] = [];
let handles: SVGElement[] = [];

const across = (position: number): number => 34 + 30 * position;
const height = (share: number, { bottom, top }: typeof RATES): number => bottom + share * (top - bottom);

/** Draws the curve in the box, and returns what it is, or nothing if a later call took over. */
export async function showCurve(): Promise<Classified | "refused" | undefined> {
  try {
    const asked = responseBox.value;
    const curve = await engine.call("classify", asked);
    // A point may have moved on meanwhile, and the answer must not put it back.
    if (responseBox.value === asked) rates = [...curve.rates, curve.tail];
    draw(curve);
    say(HEADLINES[curve.side], curve.side, curve.reason);
    return curve;
  } catch (error) {
    if (error instanceof Stopped) return undefined;
    say("No curve", "bad", messageOf(error));
    return "refused";
  }
}

function say(headline: string, kind: string, words: string): void {
  Object.assign(side, { textContent: headline, className: kind });
  Object.assign(reason, { textContent: words, className: kind === "bad" ? "caret" : "" });
  responseBox.setAttribute("aria-invalid", String(kind === "bad"));
}

function mark(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const element = document.createElementNS(SVG, tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.textContent = text;
  return element;
}

function draw(curve: Classified): void {
  const earnings = curve.rates.map((rate, position) => (position + 1) * Number(rate));
  const sizes = earnings.length;
  // The bar that passes the line may lie beyond the points, and then stands in the last place.
  if (curve.far) earnings.push(Number(curve.far.earnings));
  const level = curve.level === null ? undefined : Number(curve.level);
  const tallest = Math.max(...earnings, level ?? 0, 0.01);
  const bars = earnings.map((earned, position) => {
    const y = height(earned / tallest, BARS);
    const isAbove = position === sizes || (level !== undefined && earned > level + 1e-9);
    return mark("rect", { x: across(position) - 10, y, width: 20, height: BARS.bottom - y, class: isAbove ? "above" : "" });
  });
  const levelLine = [level ?? []].flat().flatMap((value) => {
    const y = height(value / tallest, BARS);
    return [mark("path", { d: `M20 ${y}H290`, class: "level" }), mark("text", { x: curve.far ? 236 : 270, y: y + 13 }, "c·r(1)")];
  });
  const points = rates.map((rate, position) => `${across(position)},${height(Number(rate), RATES)}`);
  const labels = rates.map((_, position) => mark("text", { x: across(position), y: 172 }, position < sizes ? `${position + 1}` : "else"));
  if (curve.far) labels.push(mark("text", { x: 298, y: BARS.bottom + 13, class: "far" }, `h = ${curve.far.h}`));
  find("#marks", SVGGElement).replaceChildren(mark("polyline", { points: points.join(" ") }), ...labels, ...bars, ...levelLine);

  // The handles stay, since one may have the focus or the pointer.
  if (handles.length === 0) plot.append(...(handles = rates.map((_, position) => makeHandle(position))));
  handles.forEach(placeHandle);
}

function placeHandle(handle: SVGElement, position: number): void {
  handle.setAttribute("cy", String(height(Number(rates[position]), RATES)));
  handle.setAttribute("aria-valuenow", rates[position] ?? "0");
}

function makeHandle(position: number): SVGElement {
  const name = position < rates.length - 1 ? `r(${position + 1})` : "r beyond";
  const handle = mark("circle", { cx: across(position), r: 7, tabindex: 0, role: "slider", "aria-label": name, "aria-valuemin": 0, "aria-valuemax": 1 });
  handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
  handle.addEventListener("pointermove", (event) => {
    if (!handle.hasPointerCapture(event.pointerId)) return;
    const { y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(plot.getScreenCTM()?.inverse());
    setRate(position, (y - RATES.bottom) / (RATES.top - RATES.bottom));
  });
  handle.addEventListener("keydown", (event) => {
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    setRate(position, Number(rates[position]) + step);
  });
  return handle;
}

/** Writes the curve into the box, as if it had been typed. */
function setRate(position: number, rate: number): void {
  rates[position] = String(Math.round(100 * Math.min(Math.max(rate, 0), 1)) / 100);
  handles.forEach(placeHandle);
  const [listed, tail] = [rates.slice(0, -1), rates.at(-1)];
  while (listed.length > 1 && listed.at(-1) === tail) listed.pop();
  responseBox.value = [...listed, ...(tail === "0" ? [] : [`else ${tail}`])].join(", ");
  responseBox.dispatchEvent(new Event("input"));
}
