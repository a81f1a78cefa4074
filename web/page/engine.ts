// The page's side of a worker. All of the crate's code runs there, so the page never freezes.

import { find } from "./dom";
import type { Calls, News, Reply, Request } from "./protocol";

const script = URL.createObjectURL(new Blob([find("#worker", HTMLScriptElement).text], { type: "text/javascript" }));
const compiled = compile(find("#wasm", HTMLScriptElement).text);

async function compile(base64: string): Promise<WebAssembly.Module> {
  const binary = atob(base64);
  const packed = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

/** How a call ends when it is stopped, or when a later call takes its place. */
export class Stopped extends Error {}

/** Makes one call at a time. */
export class Engine {
  private worker: Worker | undefined;
  private port: MessagePort | undefined;
  private abandon: ((reason: Error) => void) | undefined;
  isClosed = false;

  constructor(private readonly onNews: (news: News) => void = () => {}) {}

  async call<Name extends keyof Calls>(name: Name, ...inputs: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
    const request: Request = { module: await compiled, name, inputs };
    if (this.isClosed) throw new Stopped("Stopped.");
    if (this.abandon) this.stop();
    const worker = (this.worker ??= new Worker(script));
    // A student's script shares the worker's own channel, so nothing that comes through that is heard.
    const { port1: port, port2: workersPort } = new MessageChannel();
    this.port?.close();
    this.port = port;
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      worker.onerror = (event) => this.stop(new Error(event.message || "the browser could not start a worker"));
      port.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if (this.port !== port) return;
        if ("crash" in reply) return this.stop(new Error(reply.crash));
        if (!("refusal" in reply || "result" in reply)) return this.onNews(reply);
        this.abandon = undefined;
        if ("refusal" in reply) reject(new Error(reply.refusal));
        else resolve(reply.result as ReturnType<Calls[Name]>);
      };
      worker.postMessage(request, [workersPort]);
    });
  }

  /** Ends the worker, whatever it is doing, and frees its memory. */
  stop(reason: Error = new Stopped("Stopped.")): void {
    this.worker?.terminate();
    this.port?.close();
    this.abandon?.(reason);
    this.worker = this.port = this.abandon = undefined;
  }

  /** Also refuses a call that is still on its way, such as one that waits for a file. */
  close(): void {
    this.isClosed = true;
    this.stop();
  }
}

/** One call, on a worker of its own. */
export async function once<Name extends keyof Calls>(name: Name, ...inputs: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
  const engine = new Engine();
  return engine.call(name, ...inputs).finally(() => engine.stop());
}
