/** SciPy and NumPy read the matrices, and NumPy writes arrays and reads them back repaired. */
import { assertEquals } from "@std/assert";
import { writeFileSync } from "node:fs";
import process from "node:process";
import { designCode, Random } from "../../../lib/mod.ts";
import { runBurstcodes, runProgram } from "./programs.ts";

const READ_MATRICES = `
import numpy as np, scipy.io
h = np.load("h.npy")
assert np.array_equal(scipy.io.mmread("h.mtx").toarray(), h), "mtx differs from npy"
lines = [[int(n) for n in line.split()] for line in open("h.alist")]
(n, m), widths = lines[:2]
assert len(lines) == 4 + n + m
halves = lines[4:4 + n], lines[4 + n:]
for side, width, weights, lists in zip((h.T, h), widths, lines[2:4], halves):
    assert weights == side.sum(axis=1).tolist() and width == max(weights), "alist weights"
    for vector, listed in zip(side, lists):
        ones = (np.flatnonzero(vector) + 1).tolist()
        assert listed == ones + [0] * (width - len(ones)), "alist differs from npy"
for word in np.fromfile("words.bin", np.uint8).reshape(-1, (n + 7) // 8):
    assert not (h.astype(int) @ np.unpackbits(word)[:n] % 2).any(), "a codeword fails a check"
basis = []
for row in h:
    vector = int("".join(map(str, row)), 2)
    for other in basis:
        vector = min(vector, vector ^ other)
    if vector:
        basis.append(vector)
print(m, n, len(basis))
`;

const WRITE_ARRAYS = `
import itertools, numpy as np
random = np.random.default_rng(1)
types = ["|b1", "|i1", "|u1"] + [e + k + w for e in "<>" for k in "iuf" for w in "248"]
types += [e + k for e in "<>" for k in ("c8", "c16")]
if np.dtype(np.longdouble).itemsize == 16:
    types += [e + k for e in "<>" for k in ("f16", "c32")]
for i, (name, order) in enumerate(itertools.product(types, "CF")):
    shape = [(40,), (9, 11), (5, 6, 7), (4, 5, 4, 5)][i // 2 % 4]
    kind = np.dtype(name)
    raw = np.frombuffer(random.bytes(kind.itemsize * int(np.prod(shape))), "u1").copy()
    # Nearly all ones: as a float, a NaN with a payload.
    raw[:kind.itemsize] = 255
    raw[kind.itemsize // 2] = 253
    array = (raw % 2 if name == "|b1" else raw).view(kind).reshape(shape, order=order)
    np.save(f"{i}.npy", array.byteswap().view(kind.newbyteorder()).copy(order="C"))
    np.save(f"{i}.expected.npy", array)
    burst = (slice(1, 3),) * len(shape)
    array[burst] = ~array[burst] if kind.kind in "biu" else 1
    with open(f"{i}.damaged.npy", "wb") as file:
        np.lib.format.write_array(file, array, version=(1 + i % 3, 0))
    print(len(shape))
`;

const COMPARE_ARRAYS = `
import glob, numpy as np
names = glob.glob("*.expected.npy")
for name in names:
    expected, actual = np.load(name), np.load(name.replace("expected", "fixed"))
    assert expected.tobytes() == actual.tobytes(), name
    assert (expected.dtype, expected.strides) == (actual.dtype, actual.strides), name
print(len(names))
`;

/** Returns the numbers that `script` prints. */
export function runPython(script: string): number[] {
  const output = runProgram([process.env.PYTHON || "python3", "-E", "-"], script).toString();
  return output.trim().split(/\s+/).map(Number);
}

export async function* checkMatrices(): AsyncGenerator<string, void> {
  for (const construction of ["folded", "coloring", "interleaved"] as const) {
    const code = designCode({ size: [13, 15], cluster: "box:2x3", construction, effort: "low" });
    const random = new Random(1);
    const words = Array.from({ length: 20 }, () => code.encode(random.bytes(code.dataBytes)));
    writeFileSync("words.bin", Uint8Array.from(words.flatMap(({ bytes }) => [...bytes])));
    writeFileSync("code.json", JSON.stringify(code));
    for (const format of ["alist", "mtx", "npy"]) {
      await runBurstcodes(`export code.json --format ${format} -o h.${format}`);
    }
    assertEquals(runPython(READ_MATRICES), [code.checkBits, 13 * 15, code.checkBits]);
    yield `SciPy and NumPy: alist, mtx and npy hold one full-rank matrix for the ${code}`;
  }
}

export async function* checkArrays(): AsyncGenerator<string, void> {
  const arrays = runPython(WRITE_ARRAYS);
  for (const [i, dimensions] of arrays.entries()) {
    const box = new Array(dimensions).fill(2).join("x");
    await runBurstcodes(`protect ${i}.npy --cluster box:${box} --force -o array.check`);
    const { errors } = await runBurstcodes(
      `repair ${i}.damaged.npy array.check --force -o ${i}.fixed.npy`,
    );
    const burst = errors as number[][];
    assertEquals([burst.length, burst[0]], [2 ** dimensions, new Array(dimensions).fill(1)]);
  }
  assertEquals(runPython(COMPARE_ARRAYS), [arrays.length]);
  yield `NumPy: ${arrays.length} arrays are restored with their bits, type and order`;
}
