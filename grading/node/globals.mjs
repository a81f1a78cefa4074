// The globals that a script gets. They are the same in a browser and under Node, so that the two verdicts agree.

/** Those of the language itself, as of ECMAScript 2026. An older host lacks a few. */
const LANGUAGE = `globalThis Infinity NaN undefined eval isFinite isNaN parseFloat parseInt decodeURI decodeURIComponent
  encodeURI encodeURIComponent escape unescape Object Function Boolean Symbol Number BigInt Math Date String RegExp Array
  Map Set WeakMap WeakSet WeakRef FinalizationRegistry ArrayBuffer DataView JSON Promise Proxy Reflect Intl Iterator
  DisposableStack AsyncDisposableStack Error AggregateError EvalError RangeError ReferenceError SuppressedError SyntaxError
  TypeError URIError Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array BigInt64Array
  BigUint64Array Float16Array Float32Array Float64Array`.split(/\s+/);
/** What browsers and Node both add, but for the network. */
const COMMON = `console structuredClone performance crypto TextEncoder TextDecoder atob btoa queueMicrotask setTimeout
  clearTimeout setInterval clearInterval self name Atomics WebAssembly URL URLSearchParams Blob DOMException Event
  EventTarget AbortController AbortSignal MessageChannel MessageEvent MessagePort ReadableStream WritableStream
  TransformStream TextEncoderStream TextDecoderStream CompressionStream DecompressionStream`.split(/\s+/);
const OFFERED = new Set([...LANGUAGE, ...COMMON]);

/** Standard functions that came after Node 18, each as the way to it from the global object. */
const RECENT = `Object.groupBy Map.groupBy Array.fromAsync Promise.withResolvers Promise.try Math.sumPrecise Math.f16round
  RegExp.escape Error.isError JSON.rawJSON JSON.isRawJSON Iterator.from Iterator.concat Iterator Float16Array crypto
  DisposableStack AsyncDisposableStack SuppressedError Uint8Array.fromHex Uint8Array.fromBase64
  Uint8Array.prototype.toHex Uint8Array.prototype.toBase64 Map.prototype.getOrInsert Map.prototype.getOrInsertComputed
  Array.prototype.toSorted Array.prototype.toReversed Array.prototype.toSpliced Array.prototype.with
  String.prototype.isWellFormed String.prototype.toWellFormed Set.prototype.union Set.prototype.intersection
  Set.prototype.difference Set.prototype.symmetricDifference Set.prototype.isSubsetOf Set.prototype.isSupersetOf
  Set.prototype.isDisjointFrom`.split(/\s+/);
/** Lists have most of these too, so only a call on what plainly is an iterator counts. */
const ITERATOR_HELPER =
  /\.(?:keys|values|entries|matchAll)\(\.*\)\.(map|filter|flatMap|forEach|reduce|some|every|find) is not a function|\.(toArray|take|drop) is not a function/;

/** Takes away all that only this host has. The host's own code must not need those globals afterwards. */
export function offerCommonGlobals() {
  for (let holder = globalThis; holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    for (const name of Object.getOwnPropertyNames(holder)) {
      if (!OFFERED.has(name)) Reflect.deleteProperty(holder, name);
    }
  }
  // A worker has these two, and `name` is an easy slip that works there.
  for (const [name, value] of Object.entries({ self: globalThis, name: "" })) {
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true, enumerable: true });
  }
}

/**
 * The standard function whose absence from this host has caused the error, if that is the cause.
 * @param {unknown} error
 */
export function missingStandardFunction(error) {
  if (!(error instanceof TypeError || error instanceof ReferenceError)) return undefined;
  const helper = Reflect.has([].values(), "toArray") ? null : ITERATOR_HELPER.exec(error.message);
  if (helper) return `Iterator.prototype.${helper[1] ?? helper[2]}`;
  const missed = /(\w+) is not (?:a function|defined)/.exec(error.message)?.[1];
  return RECENT.find((path) => path.split(".").at(-1) === missed && !exists(path));
}

/** @param {string} path */
function exists(path) {
  /** @type {object | undefined} */
  let found = globalThis;
  for (const name of path.split(".")) found = found && Reflect.get(found, name);
  return found !== undefined;
}
