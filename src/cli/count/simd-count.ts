// A WebAssembly function that counts the bytes of one value, sixteen in an instruction. It is assembled here, at
// start-up, in the format of https://webassembly.github.io/spec/core/binary/. Instructions keep the names they have there.
type Code = number | readonly Code[];

interface SimdCount {
  readonly memory: { readonly buffer: ArrayBuffer };
  /** `start` and `end` are offsets in the memory, a multiple of `SIMD_BLOCK_BYTES` apart. */
  count(start: number, end: number, byte: number): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: SimdCount };
};

export const SIMD_BLOCK_BYTES = 64;
const PAGE_BYTES = 64 * 1024;

const bytesOf = (code: Code): number[] => (typeof code === 'number' ? [code] : code.flatMap(bytesOf));
/** LEB128, for a number of 0 or more. With bit 6 of its last byte clear, it reads the same signed and unsigned. */
const integer = (value: number): Code => (value < 64 ? value : [(value & 127) | 128, integer(value >> 7)]);
const list = (...items: Code[]): Code => [integer(items.length), items];
const sized = (...code: Code[]): Code => list(...bytesOf(code));
const text = (name: string): Code => list(...Buffer.from(name));

const TYPE = { i32: 0x7f, v128: 0x7b, function: 0x60, none: 0x40 };
const SECTION = { type: 1, function: 3, memory: 5, export: 7, code: 10 };
const EXPORT = { function: 0, memory: 2 };
const END = 0x0b;
const SIMD = 0xfd;

const loop = (...body: Code[]): Code => [0x03, TYPE.none, body, END];
const ifThen = (condition: Code, ...body: Code[]): Code => [condition, 0x04, TYPE.none, body, END];
const br = (depth: number): Code => [0x0c, depth];
const local = {
  get: (index: number): Code => [0x20, index],
  set: (index: number, value: Code): Code => [value, 0x21, index],
};
const i32 = {
  const: (value: number): Code => [0x41, integer(value)],
  lt_u: (a: Code, b: Code): Code => [a, b, 0x49],
  popcnt: (value: Code): Code => [value, 0x69],
  add: (a: Code, b: Code): Code => [a, b, 0x6a],
};
const v128 = {
  load: (address: Code, offset: number, alignment = 0): Code => [address, SIMD, 0x00, alignment, integer(offset)],
};
const i8x16 = {
  splat: (value: Code): Code => [value, SIMD, 0x0f],
  eq: (a: Code, b: Code): Code => [a, b, SIMD, 0x23],
  bitmask: (value: Code): Code => [value, SIMD, 0x64],
};

function countFunction(): Code {
  const [position, end, byte, count, pattern] = [0, 1, 2, 3, 4];
  const increase = (index: number, amount: Code): Code => local.set(index, i32.add(local.get(index), amount));
  const matchesAt = (offset: number): Code =>
    i32.popcnt(i8x16.bitmask(i8x16.eq(v128.load(local.get(position), offset), local.get(pattern))));
  return sized(
    // The locals that follow the three parameters.
    list([1, TYPE.i32], [1, TYPE.v128]),
    local.set(pattern, i8x16.splat(local.get(byte))),
    loop(
      ifThen(
        i32.lt_u(local.get(position), local.get(end)),
        [0, 16, 32, 48].map((offset) => increase(count, matchesAt(offset))),
        increase(position, i32.const(SIMD_BLOCK_BYTES)),
        // Out of the `if`, to the top of the loop.
        br(1),
      ),
    ),
    local.get(count),
    END,
  );
}

/** Throws where the runtime cannot run it. */
export function compileSimdCount(memoryBytes: number): SimdCount {
  const section = (id: number, ...items: Code[]): Code => [id, sized(list(...items))];
  const pages = integer(Math.ceil(memoryBytes / PAGE_BYTES));
  const [magic, version, hasNoMaximum] = [[...Buffer.from('\0asm')], [1, 0, 0, 0], 0];
  const bytes = bytesOf([
    magic,
    version,
    section(SECTION.type, [TYPE.function, list(TYPE.i32, TYPE.i32, TYPE.i32), list(TYPE.i32)]),
    section(SECTION.function, 0),
    section(SECTION.memory, [hasNoMaximum, pages]),
    section(SECTION.export, [text('count'), EXPORT.function, 0], [text('memory'), EXPORT.memory, 0]),
    section(SECTION.code, countFunction()),
  ]);
  return new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes))).exports;
}
