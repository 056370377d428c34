/** Checks that `verify` proves a Hamming code in each matrix format of SciPy and NumPy. */
import { assertEquals, assertRejects } from "@std/assert";
import process from "node:process";
import { runBurstcodes, runProgram } from "./programs.ts";

const WRITE_MATRICES = `
import numpy as np, scipy.io, scipy.sparse
h = np.array([[k >> row & 1 for k in range(16)] for row in range(4)] + [[1] * 16])
for kind in ["int64", "uint8", "float64"]:
    for name, matrix in [("dense", h.astype(kind)), ("sparse", scipy.sparse.csr_matrix(h.astype(kind)))]:
        scipy.io.mmwrite(f"{name}_{kind}.mtx", matrix, comment="two\\nlines")
        print(f"{name}_{kind}.mtx")
scipy.io.mmwrite("pattern.mtx", scipy.sparse.coo_matrix(h), field="pattern")
print("pattern.mtx")
for i, kind in enumerate(["bool", "u1", "<i8", ">i4", "<f8", "<f2"]):
    np.save(f"h{i}.npy", np.array(h, kind, order="CF"[i % 2]))
    print(f"h{i}.npy")
`;

export async function* checkForeignMatrices(): AsyncGenerator<string> {
  const files = String(runProgram([process.env.PYTHON ?? "python3", "-c", WRITE_MATRICES])).trim()
    .split(
      "\n",
    );
  for (const file of files) {
    const line = `verify ${file} --size 16 --cluster box:1 --detect`;
    const { checkBits, ones } = await runBurstcodes(`${line} any:2`);
    assertEquals([checkBits, ones], [5, 48], file);
    await assertRejects(() => runBurstcodes(`${line} any:3`), Error, "exited with 1");
  }
  yield `verify proves and refutes a matrix in ${files.length} files from SciPy and NumPy`;
}
