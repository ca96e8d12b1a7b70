#!/usr/bin/env node
// Most of ECMAScript 2025, as a module. It is only parsed.
import fallback, * as everything from "a";
import { a as b, "c d" as c, default as d } from "b" with { type: "json" };
import "c"
export * as all from "d";
export { b as "b c", c };
export const limit = 1_000n, [first, , ...others] = [0x1f, 0o17, 0b1, .5e-3];

export default class Queue extends Base {
  static #count = 0
  static { Queue.#count++ }
  get = () => this.#items;
  #items = []
  constructor({ size = 8, ...rest } = {}) { super(size); new.target ?? super.check(rest) }
  get size() { return this.#items?.length }
  set size(to) { this.#items.length = to }
  async *[Symbol.asyncIterator]() { for await (const item of this.#items) yield* item }
  static has(other) { return #items in other }
}

async function* pages(of, async) {
  outer: for (let index = 0, end = of.length; index < end; index += 2 ** -1) {
    for (const key in of[index]) if (key in async) continue outer; else break
    do yield await of?.[index]?.(index); while (false) index--
  }
  try { throw new Error`a ${`b ${{ c: 1 }.c}`} d` } catch { debugger } finally {}
}

switch (typeof import.meta.url) {
  case "string": let matched = /[/]\/(?<a>.)/gu.test(a / b / c)
  default: await import("e", { with: {} },);
}

const table = { a, b: 1, [c]: 2, 3() {}, get d() {}, async *e() {}, if: void 0, ...f };
({ a = 1, b: [c] } = table), x ||= async (y, z = 1) => y ? (z) => z : async w => ({ w });
while (a-- > 0 && !(b instanceof new new A()) | ~c >>> 1) ;
