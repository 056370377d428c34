// Clocked behavior is simulated by `deno task check:interop`. These tests need no simulator.
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { toCell, toLinearIndex } from "../../lib/geometry/size.ts";
import { parseCircuitOptions } from "../../lib/hardware/circuit.ts";
import { formatLogic } from "../../lib/hardware/expressions.ts";
import { exportVerilog } from "../../lib/hardware/mod.ts";
import { createStreamCircuit } from "../../lib/hardware/stream/circuit.ts";
import { buildPairLogic, buildTrapLogic } from "../../lib/hardware/stream/logic.ts";
import { buildUpdateLogic } from "../../lib/hardware/stream/logic.ts";
import { adoptCode, designCode } from "../../lib/mod.ts";
import { toBits } from "./readers.ts";

const designFolded = (size, cluster, options = {}) =>
  designCode({ size, cluster, construction: "folded", effort: "low", ...options });
const createCircuit = (code, width) => createStreamCircuit(parseCircuitOptions(code, {}), width);
const adoptBch = () => adoptCode({ size: [15], cluster: "any:2", generator: 0x1d1n });

function compileLogic(logic) {
  const { wires, outputs } = formatLogic(logic, "input", ["0", "1"]);
  const statements = wires.map(({ name, value }) => `const ${name} = ${value};`).join("");
  return new Function("input", `${statements} return [${outputs}].map((bit) => bit & 1);`);
}

/** The remainder of a polynomial with the terms x^exponent, by a bit-serial LFSR. */
function computeRemainder(generator, exponents) {
  const checkBits = generator.toString(2).length - 1;
  let remainder = 0n;
  for (let power = Math.max(0, ...exponents); power >= 0; power--) {
    remainder = remainder << 1n | BigInt(exponents.filter((e) => e === power).length % 2);
    if (remainder >> BigInt(checkBits)) remainder ^= generator;
  }
  return toBits(remainder, checkBits);
}

Deno.test("buildUpdateLogic leaves a zero remainder for a codeword in both cell orders", () => {
  for (const code of [designFolded([30], "box:3"), designFolded([5, 6], "box:2x2"), adoptBch()]) {
    for (const width of [1, 7, 64]) {
      const circuit = createCircuit(code, width);
      const update = compileLogic(buildUpdateLogic(circuit, 0));
      const isCodeword = (grid) => {
        let remainder = toBits(0, code.checkBits);
        const frame = grid.ones().reduce(
          (sum, cell) => sum | 1n << BigInt(toLinearIndex(code.size, cell)),
          0n,
        );
        for (let start = 0; start < circuit.cellCount; start += width) {
          remainder = update([...remainder, ...toBits(frame >> BigInt(start), width)]);
        }
        return !remainder.includes(1);
      };
      for (let bit = 0; bit < code.dataBits; bit++) {
        const grid = code.encodeBits(toBits(1n << BigInt(bit), code.dataBits));
        assertEquals(isCodeword(grid), true);
        assertEquals(isCodeword(grid.flipAll([toCell(code.size, bit)])), false);
      }
    }
  }
});

Deno.test("buildTrapLogic accepts exactly the syndromes of the bursts in a 2-D box", () => {
  const circuit = createCircuit(designFolded([5, 6], "box:2x2", { maxWeight: 3 }), 8);
  const trap = compileLogic(buildTrapLogic(circuit));
  const expected = new Map(Array.from({ length: 15 }, (_, mask) => {
    const exponents = [0, 1, 6, 7].filter((_, i) => mask >> i & 1);
    return [String(computeRemainder(circuit.generator, exponents)), toBits(mask, 4)];
  }));
  for (let value = 0; value < 2 ** circuit.code.checkBits; value++) {
    const syndrome = toBits(value, circuit.code.checkBits);
    const [isTrapped, ...burst] = trap(syndrome);
    assertEquals(isTrapped ? burst : undefined, expected.get(String(syndrome)));
  }
});

Deno.test("buildPairLogic accepts a pair of errors exactly if one is at x^0", () => {
  const { generator, bchModulus } = createCircuit(adoptBch(), 4);
  const isCandidate = compileLogic(buildPairLogic(generator, bchModulus));
  for (let high = 1; high < 15; high++) {
    for (let low = 0; low < high; low++) {
      assertEquals(isCandidate(computeRemainder(generator, [low, high])), [Number(low === 0)]);
    }
  }
});

Deno.test("exportVerilog with stream sizes the ports for a frame of 2^20 cells", () => {
  const code = designFolded([2 ** 20], "box:2");
  const source = exportVerilog(code, { stream: 24, module: "link" });
  const ports = ["[23:0] in_data", "[23:0] out_data", "[15:0] error_word", "[4:0] error_bit"];
  for (const text of ["module link_encoder", "module link_decoder", ...ports]) {
    assertStringIncludes(source, text);
  }
});

Deno.test("exportVerilog with stream rejects invalid options", () => {
  const code = adoptBch();
  for (const stream of [0, 1.5, 1025, "8", null, true]) {
    assertThrows(() => exportVerilog(code, { stream }), Error, "stream must be an integer from 1");
  }
  for (const flag of ["invert", "syndrome", "register", "formal"]) {
    const message = `${flag} must be omitted with stream`;
    assertThrows(() => exportVerilog(code, { stream: 8, [flag]: true }), TypeError, message);
  }
  const options = { stream: 8, module: "a(); endmodule //" };
  assertThrows(() => exportVerilog(code, options), RangeError, "module must be");
});

Deno.test("exportVerilog with stream names the reason why a code is unsupported", () => {
  for (
    const [code, message] of [
      [designCode({ size: [8, 8], cluster: "box:2x2", construction: "woven" }), "a generator"],
      [designCode({ size: [22], cluster: "box:2", construction: "tabled" }), "a generator"],
      [designFolded([6, 7], "lee:1"), "one box, any:2, or a box+any:2 (got lee:1)"],
      [designFolded([63], "any:3"), "(got any:3)"],
      [designFolded([2 ** 17], "any:2"), "an extended code"],
      [designFolded([63], "2 of box:2"), "(got 2 of box:2)"],
      [designFolded([30, 4], "box:5x1"), "row-major order (got strides [1,30])"],
      [designFolded([25], "any:2"), "a multiple of a BCH generator"],
      [designFolded([63], "box:20", { maxWeight: 2 }), "independent columns"],
      [designFolded([2 ** 20 + 1], "box:1"), "at most 1048576 with stream (got 1048577)"],
    ]
  ) assertThrows(() => exportVerilog(code, { stream: 8 }), RangeError, message);
});

Deno.test("buildTrapLogic accepts exactly the translates of listed patterns in their box", () => {
  const patterns = [[[0, 0]], [[0, 0], [0, 2]], [[0, 1], [1, 0]]];
  const circuit = createCircuit(designFolded([6, 7], { patterns }), 8);
  const trap = compileLogic(buildTrapLogic(circuit));
  // The distances from the last cell of the 2x3 box.
  const offsets = [0, 1, 2, 7, 8, 9];
  const errors = [...offsets.map((offset) => [offset]), [0, 2], [7, 9], [1, 7], [2, 8]];
  const expected = new Map(errors.map((exponents) => [
    String(computeRemainder(circuit.generator, exponents)),
    offsets.map((offset) => Number(exponents.includes(offset))),
  ]));
  for (let value = 0; value < 2 ** circuit.code.checkBits; value++) {
    const syndrome = toBits(value, circuit.code.checkBits);
    const [isTrapped, ...burst] = trap(syndrome);
    assertEquals(isTrapped ? burst : undefined, expected.get(String(syndrome)));
  }
});
