// A large tree outlives the young generation of V8's heap, so the collector copies each of its parts twice,
// which takes longer than the parse. V8 can allocate straight in the old generation, but decides that only
// for a literal, once it has seen most objects from that literal survive. The decision extends to any new
// object that optimised code may store in such a literal. So the parts of a large tree are shown to the
// literals below. That changes where they are allocated, and nothing else.
//
// A small tree must stay young: in the old generation it would outlast its use, and slow short parses
// several times. So large trees are built by code of their own.
import { EOF, type TokenType } from "chevrotain";
import { TokenKind, type TreeSource } from "./source.js";

/**
 * Whether this is the V8 of Node 20. That of Node 22 seldom decides, and Node 24 has a young generation four
 * times as large and gains nothing.
 */
export const CAN_MAKE_LASTING =
  (globalThis as Partial<typeof globalThis>).process?.versions?.v8?.startsWith("11.") === true;

/** The tree of this many tokens fills the young generation. */
export const LARGE_TOKEN_COUNT = CAN_MAKE_LASTING ? 200_000 : Infinity;

interface Sample {
  part: object | undefined;
}

/** The latest samples: more than are made between two collections, so V8 sees every one survive. */
const samples: Sample[] = [];
const MOST_SAMPLES = 1 << 15;
let sampleCount = 0;

/**
 * A literal that a full collection catches at the wrong moment is refused for good. So a second one gets
 * its samples too, once the first has had its chance. Until then no phase matches this.
 */
let secondChance = -1;

/**
 * Takes an object that the caller has just made, and a number that changes from call to call. All three
 * functions must be inlined, which V8 does without fail up to 27 bytes of bytecode.
 */
export function makeLasting(part: object, at: number): void {
  const phase = at & 31;
  sample(part, phase);
  sampleLater(part, phase);
}

function sample(part: object, phase: number): void {
  if (phase === 0) keep({ part });
}

function sampleLater(part: object, phase: number): void {
  if (phase === secondChance) keep({ part });
}

function keep(made: Sample): void {
  made.part = undefined;
  samples[sampleCount++] = made;
  if (sampleCount < MOST_SAMPLES) return;
  sampleCount = 0;
  secondChance = 16;
}

/** A copy of a short list. The elements of an array follow it into the old generation only if it is a literal. */
export function lastingCopy<T>(list: readonly T[]): T[] | undefined {
  switch (list.length) {
    case 1:
      return [list[0]];
    case 2:
      return [list[0], list[1]];
    case 3:
      return [list[0], list[1], list[2]];
    case 4:
      return [list[0], list[1], list[2], list[3]];
    case 5:
      return [list[0], list[1], list[2], list[3], list[4]];
    case 6:
      return [list[0], list[1], list[2], list[3], list[4], list[5]];
    case 7:
      return [list[0], list[1], list[2], list[3], list[4], list[5], list[6]];
    case 8:
      return [list[0], list[1], list[2], list[3], list[4], list[5], list[6], list[7]];
    default:
      return undefined;
  }
}

const blankKinds: TokenKind[] = [];

/**
 * A kind for the tokens of a large tree. Each collection visits every old token whose kind is still young,
 * so kinds are made ahead, for many trees at a time.
 */
export function agedKind(type: TokenType, source: TreeSource, length: number): TokenKind {
  if (blankKinds.length === 0) {
    for (let count = 0; count < 4096; count++)
      blankKinds.push(new TokenKind(EOF, undefined as never, 0));
  }
  return Object.assign(blankKinds.pop() as TokenKind, { type, source, length });
}
