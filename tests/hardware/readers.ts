/** Interpreters for the exported Verilog and C that need no external program. */
import { assert } from "@std/assert";

export function toBits(value: number | bigint, count: number): number[] {
  return Array.from({ length: count }, (_, i) => Number((BigInt(value) >> BigInt(i)) & 1n));
}

type Ports = Record<string, number[]>;

/** A combinational module as a function from its input vector to all of its vectors and flags. */
export function readModule(source: string, name: string): (input: number[]) => Ports {
  const [, body] = new RegExp(`^module ${name} \\((.*?)^endmodule`, "ms").exec(source)!;
  const vectors = [...body.matchAll(/wire \[\d+:0\] (\w+)/g)].map(([, vector]) => vector);
  const statements = [...body.matchAll(/^ {2}(wire|assign) (\S+) = (.*);$/gm)].map((match) => {
    const [, kind, target, value] = match;
    const slices = /^(\w+)\[(\d+):(\d+)\] (\w+)\[(\d+):(\d+)\]$/.exec(`${target} ${value}`);
    if (slices) {
      const [, to, high, low, from, fromHigh, fromLow] = slices;
      assert(+high - +low === +fromHigh - +fromLow, match[0]);
      return `for (let i = ${low}; i <= ${high}; i++) ${to}[i] = ${from}[i - ${low} + ${fromLow}];`;
    }
    if (target === "repaired") return "repaired = word.map((bit, i) => bit ^ error[i]);";
    return `${kind === "wire" ? "const" : ""} ${target} = 1 & (${value.replaceAll("1'b", "")});`;
  });
  return new Function(
    vectors[0],
    `let corrected, uncorrectable, ${vectors.slice(1).map((vector) => `${vector} = []`)};
    ${statements.join("\n")}
    return { ${vectors}, flags: [corrected, uncorrectable] };`,
  ) as (input: number[]) => Ports;
}

type Bytes = Uint8Array | null;

/** The two functions of a C header, translated to JavaScript by textual substitution. */
export function readHeader(source: string): {
  encode(data: Bytes, word: Bytes): void;
  decode(word: Bytes, data: Bytes, repaired: Bytes, syndrome: Bytes): number;
} {
  const script = source
    .replace(/\/\*.*?\*\//gs, "")
    .replace(/^#define (\w+) (\d+)$/gm, "const $1 = $2;")
    .replace(/^#.*/gm, "")
    .replace(/typedef enum \{(.*?)\} \w+;/, "const [$1] = [0, 1, 2];")
    .replace(/static const uint16_t (\w+)\[\] = \{(.*?)\};/gs, "const $1 = [$2];")
    .replace(
      /static inline \w+ (\w+)\((.*?)\)/gs,
      (_, name, parameters) => `function ${name}(${parameters.match(/\w+(?=,|\s*$)/g)})`,
    )
    // An array without an initializer has arbitrary contents.
    .replace(/^ {2}unsigned (.*);$/gm, (_, arrays) =>
      `const ${
        arrays.replace(
          /\[(.*?)\]( = \{0\})?/g,
          (_: string, length: string, zeroed?: string) =>
            ` = new Uint32Array(${length}).fill(${zeroed ? 0 : 0xa5a5})`,
        )
      };`)
    .replace(/const unsigned|\bint\b/g, "let")
    .replace(/\((uint8_t|void)\)|(?<=\b\d)u\b/g, "")
    .replace(/\bin\b/g, "input")
    .replaceAll("i / 8", "Math.floor(i / 8)");
  return new Function(`${script}; return { encode: burst_encode, decode: burst_decode };`)();
}
