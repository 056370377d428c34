/** Reed–Solomon blocks and BCH sectors, against libfec's RS(255,223) if it is installed. */
import { assert, assertEquals } from "@std/assert";
import { range } from "../../lib/algebra/integers.ts";
import { Random } from "../../lib/algebra/random.ts";
import { toggleBits } from "../../lib/kernels/bits.ts";
import { designCode } from "../../lib/mod.ts";
import { CyclicReedSolomonCode, galoisField } from "../../lib/paper.ts";
import { formatTable } from "../cli/format.ts";
import { openLibrary } from "./native.ts";
import { OPERATIONS } from "./pages.ts";
import type { PageTasks } from "./peers.ts";
import { timeTasks } from "./timing.ts";

const LIBFEC_SYMBOLS = {
  encode_rs_8: { parameters: ["buffer", "buffer", "i32"], result: "void" },
  decode_rs_8: { parameters: ["buffer", "pointer", "i32", "i32"], result: "i32" },
} as const;
const CCSDS = { length: 255, checkSymbolCount: 32, firstRoot: 112, rootStep: 11 };
const [MESSAGE_BYTES, SYMBOL_ERROR_COUNT] = [223, 16];
/** Enough different inputs that the branch predictor cannot learn them. */
const SAMPLE_COUNT = 256;
/** The data bytes, the errors and the field degree of each BCH code. */
const SECTORS = [[512, 8, 13], [1024, 24, 14], [1024, 40, 14]];

const random = new Random(1);

/** Creates `SAMPLE_COUNT` samples, and returns a function that cycles through them. */
function createSampler<T>(createSample: () => T): () => T {
  const samples = Array.from({ length: SAMPLE_COUNT }, createSample);
  let index = 0;
  return () => samples[index++ % SAMPLE_COUNT];
}

function createBlockTasks(): Record<string, PageTasks> {
  const code = new CyclicReedSolomonCode(galoisField(8, 0x187), CCSDS);
  const getBlock = createSampler(() => {
    const message = random.bytes(MESSAGE_BYTES), word = code.encode(message) as Uint8Array;
    const damaged = word.slice();
    for (const k of random.sample(range(255), SYMBOL_ERROR_COUNT)) {
      damaged[k] ^= 1 + random.below(255);
    }
    const result = code.decode(damaged);
    assert(result.status === "corrected");
    assertEquals(result.data, message);
    return { message, word, damaged };
  });
  const ours = {
    "`CyclicReedSolomonCode`, RS(255,223)": {
      encode: () => code.encode(getBlock().message),
      clean: () => code.decode(getBlock().word),
      damaged: () => code.decode(getBlock().damaged),
    },
  };
  const libfec = openLibrary("libfec", ["libfec.so.0", "libfec.dylib"], LIBFEC_SYMBOLS)?.symbols;
  if (!libfec) return ours;
  const [parity, copy] = [new Uint8Array(CCSDS.checkSymbolCount), new Uint8Array(CCSDS.length)];
  for (let i = 0; i < SAMPLE_COUNT; i++) {
    const { message, word } = getBlock();
    libfec.encode_rs_8(message, parity, 0);
    assertEquals(word.subarray(MESSAGE_BYTES), parity, "the check symbols must equal libfec's");
  }
  const decodeBlock = (word: Uint8Array, errorCount: number): void => {
    // libfec corrects in place.
    copy.set(word);
    assert(libfec.decode_rs_8(copy, null, 0, 0) === errorCount);
  };
  return {
    "libfec, RS(255,223)": {
      encode: () => libfec.encode_rs_8(getBlock().message, parity, 0),
      clean: () => decodeBlock(getBlock().word, 0),
      damaged: () => decodeBlock(getBlock().damaged, SYMBOL_ERROR_COUNT),
    },
    ...ours,
  };
}

function createSectorTasks([byteCount, errorCount, degree]: number[]): [string, PageTasks] {
  const length = 8 * byteCount + degree * errorCount;
  const code = designCode({ size: [length], cluster: `any:${errorCount}` });
  assertEquals(code.dataBytes, byteCount);
  const getData = createSampler(() => random.bytes(byteCount));
  const getGrid = createSampler(() => code.encode(getData()));
  const getError = createSampler(() => random.sample(range(length), errorCount));
  const output = code.encode(getData());
  return [`BCH, ${byteCount} bytes, \`any:${errorCount}\``, {
    encode: () => code.encode(getData(), output),
    clean: () => assert(code.repair(getGrid()).status === "clean"),
    damaged(): void {
      const grid = getGrid();
      toggleBits(grid.bytes, getError());
      assert(code.repair(grid).status === "corrected");
    },
  }];
}

export function measureBlocks(): string[] {
  const rows = [...Object.entries(createBlockTasks()), ...SECTORS.map(createSectorTasks)];
  const times = timeTasks(Object.fromEntries(
    rows.flatMap(([name, tasks]) =>
      OPERATIONS.map((operation) => [`${name} ${operation}`, tasks[operation]])
    ),
  ));
  const cells = rows.map(([name]) => [
    name,
    ...OPERATIONS.flatMap((operation) => {
      const time = times[`${name} ${operation}`];
      const ratio = time / times[`libfec, RS(255,223) ${operation}`];
      return [time.toFixed(1), Number.isNaN(ratio) ? "" : ratio.toFixed(2)];
    }),
  ]);
  return [
    "One block: microseconds, and the time relative to libfec's in the same column.",
    ...formatTable([["", ...OPERATIONS.flatMap((operation) => [operation, "ratio"])], ...cells], {
      right: [1, 2, 3, 4, 5, 6],
    }),
  ];
}
