import type { IntegerField } from "../algebra/table_field.ts";

/** The symbols that one step of the byte tables consumes: one word. */
const STEP_SYMBOL_COUNT = 4;

/**
 * The shift register of a systematic encoder over GF(2^m), with the highest power first. For m ≤ 8
 * it packs four symbols in a word, and advances by a word through four tables, as a sliced CRC does.
 */
export class SymbolDivider {
  readonly #field: IntegerField;
  /** The generator without its leading term. */
  readonly #generator: Int32Array;
  readonly #register: Int32Array;
  /** The packed register, followed by one zero word. */
  readonly #packed: Int32Array;
  /** Row `256 k + v` is the packed register after the symbol v and k zeros. */
  readonly #tables?: Int32Array;

  /** The generator is Π (x - a) over `roots`. */
  constructor(field: IntegerField, roots: Int32Array) {
    const generator = new Int32Array(roots.length + 1), wordCount = roots.length + 3 >> 2;
    generator[0] = 1;
    roots.forEach((root, i) =>
      field.addScaled(generator, 1, generator.slice(0, i + 1), i + 1, root)
    );
    this.#field = field;
    this.#generator = generator.slice(1);
    this.#register = new Int32Array(roots.length);
    this.#packed = new Int32Array(wordCount + 1);
    if (field.degree > 8) return;
    const tables = this.#tables = new Int32Array(256 * STEP_SYMBOL_COUNT * wordCount);
    for (let value = 1; value < 2 ** field.degree; value++) {
      this.#register.fill(0);
      for (let k = 0; k < STEP_SYMBOL_COUNT; k++) {
        this.#shiftIn(k === 0 ? value : 0);
        this.#register.forEach((symbol, i) => {
          tables[(256 * k + value) * wordCount + (i >> 2)] |= symbol << 8 * i;
        });
      }
    }
  }

  /** The check symbols of the first `count` of `message`, in a vector that the next call overwrites. */
  computeCheckSymbols(message: ArrayLike<number>, count: number): Int32Array {
    const register = this.#register, packed = this.#packed, tables = this.#tables;
    if (!tables) {
      register.fill(0);
      for (let i = 0; i < count; i++) this.#shiftIn(message[i]);
      return register;
    }
    const wordCount = packed.length - 1;
    // Leading zeros complete the first word.
    let input = 0, index = 0;
    for (; index < count % STEP_SYMBOL_COUNT; index++) input = input >>> 8 | message[index] << 24;
    for (let i = 0; i < wordCount; i++) packed[i] = 0;
    for (;; index += STEP_SYMBOL_COUNT) {
      const feedback = packed[0] ^ input;
      const a = (768 + (feedback & 255)) * wordCount, b = (512 + (feedback >> 8 & 255)) * wordCount;
      const c = (256 + (feedback >> 16 & 255)) * wordCount, d = (feedback >>> 24) * wordCount;
      for (let i = 0; i < wordCount; i++) {
        packed[i] = packed[i + 1] ^ tables[a + i | 0] ^ tables[b + i | 0] ^ tables[c + i | 0] ^
          tables[d + i | 0];
      }
      if (index === count) break;
      input = message[index] | message[index + 1] << 8 | message[index + 2] << 16 |
        message[index + 3] << 24;
    }
    for (let i = 0; i < register.length; i++) register[i] = packed[i >> 2] >> 8 * i & 255;
    return register;
  }

  #shiftIn(symbol: number): void {
    const register = this.#register, feedback = register[0] ^ symbol;
    register.copyWithin(0, 1)[register.length - 1] = 0;
    this.#field.addScaled(register, 0, this.#generator, register.length, feedback);
  }
}
