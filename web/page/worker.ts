// The worker: it passes the page's calls to the crate.

import * as crate from "../pkg/sat2mcap_web";
import { messageOf } from "./dom";
import { Program } from "./program";
import { replyThrough, send } from "./progress";
import type { Calls, Reply, Request } from "./protocol";

const calls: Calls = {
  variants: () => JSON.parse(crate.variants()),
  randomFormula: crate.random_formula,
  classify: (response) => JSON.parse(crate.classify(response)),
  numbers: (text) => JSON.parse(crate.numbers(text)),
  lesson: (subject) => JSON.parse(crate.lesson(JSON.stringify(subject))),
  document: (subject, extension) => crate.document(JSON.stringify(subject), extension),
  check: (name, bytes, variant) => JSON.parse(crate.check(name, bytes, variant)),
  huntVariant: (variant) => JSON.parse(crate.hunt_variant(variant)),
  huntProgram: (source) => JSON.parse(crate.hunt_program(new Program(source))),
  tryProgram: (source, formula) => JSON.parse(crate.try_program(new Program(source), formula)),
};

function answer({ module, name, inputs }: Request): Reply {
  try {
    crate.initSync({ module });
    return { result: Reflect.apply(calls[name], undefined, inputs) };
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
      return { crash: `This is too large for a browser (${error.message}). Use the sat2mcap command line.` };
    }
    return { refusal: messageOf(error) };
  }
}

self.onmessage = ({ data: request, ports: [port] }: MessageEvent<Request>) => {
  replyThrough(port);
  send(answer(request));
};
