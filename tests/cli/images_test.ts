import { assertEquals, assertFalse, assertMatch, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { formatCheck, parseCheck } from "../../lib/images/check_file.ts";
import { protectImage, readImage } from "../../lib/formats.ts";
import { designCode, loadCode } from "../../lib/mod.ts";
import {
  createNpy,
  createPngFile,
  createTable,
  encodeLatin1,
  formatNpyDictionary,
} from "../images/samples.ts";
import { runCli } from "./run.ts";

const FACE = "P1\n8 6\n00111100\n01000010\n10100101\n10000001\n01011010\n00111100\n";
const DAMAGED = FACE.replace("10100101\n10000001", "11000101\n11000001");
const CODE = JSON.stringify(designCode({ size: [6, 8], cluster: "box:2x2", effort: "low" }));
const CHECK = protectImage(readImage(encodeLatin1(FACE)), loadCode(JSON.parse(CODE)));

interface TestDirectory {
  /** Runs a command line in which `@` marks the files of the directory, and returns its output. */
  runCommand(line: string, status?: number): Promise<string>;
  writeFile(name: string, data: string | Uint8Array): void;
  readFile(name: string): string;
  hasFile(name: string): boolean;
  path(name: string): string;
}

function testInDirectory(name: string, body: (directory: TestDirectory) => Promise<void>): void {
  Deno.test(name, async () => {
    const root = await Deno.makeTempDir({ prefix: "mes images é " });
    const directory: TestDirectory = {
      async runCommand(line, status = 0) {
        const args = line.split(" ").map((arg) => arg[0] === "@" ? join(root, arg.slice(1)) : arg);
        const result = await runCli(...args);
        assertEquals(result.status, status, result.error);
        return result.out + result.error;
      },
      writeFile: (file, data) =>
        Deno.writeFileSync(
          join(root, file),
          typeof data === "string" ? new TextEncoder().encode(data) : data,
        ),
      readFile: (file) => Deno.readTextFileSync(join(root, file)),
      path: (file) => join(root, file),
      hasFile: (file) => existsSync(join(root, file)),
    };
    try {
      directory.writeFile("FACE.PBM", FACE);
      directory.writeFile("damaged", DAMAGED);
      directory.writeFile("code.json", CODE);
      directory.writeFile("check", CHECK);
      await body(directory);
    } finally {
      await Deno.remove(root, { recursive: true });
    }
  });
}

testInDirectory(
  "repair corrects a burst and reports its location",
  async ({ runCommand, readFile }) => {
    const location = "3 erroneous pixels in rows 2 to 3, columns 1 to 2";
    assertStringIncludes(
      await runCommand("repair @damaged @check -o @fixed"),
      `Corrected ${location}`,
    );
    assertEquals(
      [readFile("fixed"), readFile("FACE.PBM"), readFile("damaged")],
      [FACE, FACE, DAMAGED],
    );
    const { status, errors } = JSON.parse(
      await runCommand("repair @damaged @check -o @fixed --json"),
    );
    assertEquals([status, errors], ["corrected", [[2, 1], [2, 2], [3, 1]]]);
    assertStringIncludes(await runCommand("repair @damaged @check", 1), `Found ${location}`);
  },
);

testInDirectory(
  "repair copies a clean file unchanged",
  async ({ runCommand, readFile, writeFile }) => {
    const reformatted = FACE.replaceAll("\n", " \r\n");
    writeFile("reformatted", reformatted);
    assertStringIncludes(await runCommand("repair @reformatted @check -o @copy"), "is clean");
    assertEquals(readFile("copy"), reformatted);
  },
);

testInDirectory(
  "repair modifies no file when it fails",
  async ({ runCommand, readFile, writeFile, hasFile }) => {
    writeFile("uncorrectable", FACE.replaceAll("00111100", "11111111"));
    writeFile("small", "P1 2 1 0 1");
    writeFile("truncated", FACE.slice(0, 30));
    writeFile("corrupted", readFile("check").slice(0, 200));
    writeFile("old", "kept");
    const cases: [string, number, string][] = [
      ["@uncorrectable @check", 1, "too much damage"],
      ["@damaged @corrupted", 1, "the check file is damaged"],
      ["@small @check", 2, "is 1x2 bilevel, but the check file is for 6x8 bilevel"],
      ["@truncated @check", 2, "truncated: the PBM file is truncated"],
      ["@check @damaged", 2, "name the image first"],
      ["@damaged @code.json", 2, "make one with protect"],
    ];
    for (const [operands, status, message] of cases) {
      for (const output of ["@old", "@new"]) {
        assertStringIncludes(await runCommand(`repair ${operands} -o ${output}`, status), message);
      }
    }
    assertStringIncludes(await runCommand("repair @damaged @check -o @damaged", 2), "is the input");
    assertEquals([readFile("old"), readFile("damaged"), hasFile("new")], ["kept", DAMAGED, false]);
  },
);

testInDirectory(
  "repair --mask corrects two bursts, and diagnoses an invalid mask",
  async (directory) => {
    const { runCommand, readFile, writeFile, hasFile } = directory;
    const createMask = (isMarked: (y: number, x: number) => boolean): string =>
      `P2 8 6 255\n${createTable(6, 8, (y, x) => isMarked(y, x) ? 255 : 0).flat().join(" ")}`;
    const isErroneous = (y: number, x: number): boolean =>
      (y >> 1 === 1 && (x === 1 || x === 2)) || (y >= 4 && x >= 6);
    writeFile("two_bursts", DAMAGED.replace("01011010\n00111100", "01011001\n00111111"));
    writeFile("mask", createMask(isErroneous));
    writeFile("inverted", createMask((y, x) => !isErroneous(y, x)));
    writeFile(
      "painted",
      `P2 8 6 255\n${createTable(6, 8, (y, x) => 1 + 8 * y + x).flat().join(" ")}`,
    );
    writeFile("blank", createMask(() => false));
    writeFile("small", "P1 2 1 0 1");
    for (
      const [option, status, message] of [
        ["", 1, "mark it for repair --mask"],
        [" --mask @painted", 1, "marks 47 pixels: paint it on a blank image"],
        [" --mask @blank", 1, "marks 0 pixels"],
        [" --mask @small", 2, "small: the mask is 1x2 and the image is 6x8"],
      ] as const
    ) {
      assertStringIncludes(
        await runCommand(`repair @two_bursts @check${option} -o @fixed`, status),
        message,
      );
    }
    assertFalse(hasFile("fixed"));
    assertStringIncludes(
      await runCommand("repair @two_bursts @check --mask @mask -o @mask", 2),
      "is the input",
    );
    for (const name of ["mask", "inverted"]) {
      const report = await runCommand(`repair @two_bursts @check --mask @${name} -o @by_${name}`);
      assertStringIncludes(report, "Corrected 7 ");
      assertEquals(readFile(`by_${name}`), FACE);
    }
  },
);

testInDirectory(
  "protect accepts a drawing or a saved code",
  async ({ runCommand, readFile, writeFile, hasFile }) => {
    writeFile("corner.txt", "##\n#.\n");
    for (const option of ["--cluster box:2x2", "--cluster @corner.txt", "--code @code.json"]) {
      await runCommand(`protect @FACE.PBM ${option} --force -o @other`);
      await runCommand("repair @damaged @other -o @fixed");
      assertEquals(readFile("fixed"), FACE);
    }
    assertStringIncludes(
      await runCommand("protect @damaged --max-weight 2 -o @new", 2),
      "given with maxWeight",
    );
    const conflictOutput = await runCommand(
      "protect @damaged --code @code.json --cluster lee:1 -o @new",
      2,
    );
    assertStringIncludes(conflictOutput, "omit --cluster");
    assertStringIncludes(
      await runCommand("protect @damaged --cluster lee:1 -o @damaged", 2),
      "is the input",
    );
    assertFalse(hasFile("new"));
  },
);

testInDirectory(
  "repair reports a large burst by its bounding box and pixel count",
  async ({ runCommand, writeFile, readFile }) => {
    const createPage = (isBlack: (y: number, x: number) => boolean): string =>
      `P2\n70 60\n9\n${
        createTable(60, 70, (y, x) => isBlack(y, x) ? 0 : 1 + (x * y) % 9).flat().join(" ")
      }\n`;
    const createDisk = (radius: number) =>
      createPage((y, x) => Math.hypot(y - 29.5, x - 39.5) < radius);
    writeFile("page", createDisk(0));
    writeFile("burst", createDisk(20));
    writeFile("wider", createDisk(26));
    const errorCount = createDisk(20).match(/ 0/g)!.length;
    await runCommand("protect @page --cluster box:40x40 -o @page.check");
    const [summary, _, ...remainingLines] =
      (await runCommand("repair @burst @page.check -o @fixed")).split("\n");
    assertEquals(
      [summary, remainingLines],
      [
        `Corrected ${
          errorCount.toLocaleString("en")
        } erroneous pixels in rows 10 to 49, columns 20 to 59.`,
        [
          "",
        ],
      ],
    );
    assertEquals(readFile("fixed").split(/\s/), createDisk(0).split(/\s/));
    const json = JSON.parse(await runCommand("repair @burst @page.check -o @fixed --json"));
    const box = { corner: [10, 20], sides: [40, 40] };
    assertEquals([json.count, json.box, json.errors.length, json.maxval], [errorCount, box, 0, 9]);
    assertMatch(
      await runCommand("repair @wider @page.check -o @no", 1),
      /too much damage .*box:40x40/,
    );
  },
);

testInDirectory(
  "protect selects a default cluster, and prints the guarantee",
  async ({ runCommand, writeFile, readFile }) => {
    const createPage = (errorCount: number): Uint8Array => {
      const pixels = Uint8Array.from({ length: 150 * 200 }, (_, i) => 1 + i % 251);
      for (let i = 0; i < errorCount; i++) pixels[4 * (7 * i % 37) * 200 + 4 * (11 * i % 50)] = 0;
      return Uint8Array.from([...encodeLatin1("P5 200 150 255\n"), ...pixels]);
    };
    writeFile("page", createPage(0));
    const { tiles, bytes } = JSON.parse(await runCommand("protect @page -o @page.check --json"));
    assertEquals([bytes, bytes <= 1500, bytes > 1400], [readFile("page.check").length, true, true]);
    const guarantee = `any shape that touches up to ${tiles.count} tiles of ${
      tiles.sides.join("x")
    } pixels`;
    assertStringIncludes(await runCommand("protect @page -o @page.check"), guarantee);
    assertStringIncludes(await runCommand("verify @page.check"), guarantee);
    writeFile("at_limit", createPage(tiles.count));
    assertStringIncludes(
      await runCommand("repair @at_limit @page.check -o @fixed"),
      `Corrected ${tiles.count} `,
    );
    writeFile("over_limit", createPage(4 * tiles.count));
    assertMatch(
      await runCommand("repair @over_limit @page.check", 1),
      new RegExp(`too much damage .*${guarantee}`),
    );

    assertStringIncludes(
      await runCommand("protect @FACE.PBM -o @tiny"),
      "too small for a check file of 5%",
    );
    writeFile("icon", `P2 110 110 255\n${"7 ".repeat(110 * 110)}`);
    assertStringIncludes(
      await runCommand("protect @icon -o @icon.check"),
      "corrects few errors. To correct more",
    );
    writeFile("single_error", FACE.replace("01000010", "01000011"));
    assertStringIncludes(
      await runCommand("repair @single_error @tiny --force -o @fixed"),
      "Corrected 1 erroneous pixel",
    );
  },
);

testInDirectory(
  "repair writes the mode that was protected",
  async ({ runCommand, writeFile, readFile }) => {
    const toGray = (file: string): string =>
      `P2 8 6 255\n${file.slice(7).replace(/[01]/g, (bit) => bit === "1" ? "0 " : "255 ")}`;
    for (const file of [FACE, DAMAGED]) {
      writeFile("gray", toGray(file));
      const report = await runCommand("repair @gray @check -o @fixed");
      assertStringIncludes(report, "protected as bilevel, and has since been saved as gray8");
      assertEquals(readFile("fixed"), FACE);
    }
  },
);

testInDirectory(
  "repair warns of a damaged chunk, and continues",
  async ({ runCommand, writeFile }) => {
    const createAnnotatedPng = (firstPixel: number): Uint8Array =>
      createPngFile([[[firstPixel], [2], [3], [4]]], {
        colorType: 0,
        depth: 8,
        extra: [["tEXt", [65, 0, 66]]],
      });
    writeFile("a.png", createAnnotatedPng(1));
    writeFile("b.png", createAnnotatedPng(1).with(43, 0));
    writeFile("c.png", createAnnotatedPng(9).with(43, 0));
    await runCommand("protect @a.png --cluster box:1x1 -o @a.check");
    const cleanOutput = await runCommand("repair @b.png @a.check");
    assertMatch(cleanOutput, /is clean[^]*warning: .*b\.png: the PNG chunk "tEXt" fails its CRC/);
    const correctedOutput = await runCommand("repair @c.png @a.check -o @d.png");
    assertMatch(correctedOutput, /Corrected 1 [^]*warning: .*d\.png: dropped the chunk "tEXt"/);
  },
);

testInDirectory(
  "verify validates a check file, and an image against it",
  async ({ runCommand, readFile, writeFile }) => {
    writeFile("uncorrectable", FACE.replaceAll("00111100", "11111111"));
    writeFile("corrupted", readFile("check").replace('"bilevel"', '"bilevez"'));
    const cases: [string, number, string, object][] = [
      ["@check", 0, "protects 6x8 bilevel against box:2x2", { status: "clean" }],
      ["@check --image @FACE.PBM", 0, "FACE.PBM is clean", { status: "clean", count: 0 }],
      ["@check --image @damaged", 1, "can be corrected", {
        status: "damaged",
        repairable: true,
        count: 3,
      }],
      ["@check --image @uncorrectable", 1, "cannot correct", {
        status: "damaged",
        repairable: false,
      }],
      ["@corrupted", 1, "the check file is damaged", {}],
    ];
    for (const [operands, status, message, fields] of cases) {
      assertStringIncludes(await runCommand(`verify ${operands}`, status), message);
      const json = JSON.parse(
        (await runCommand(`verify ${operands} --json`, status)).split("\n")[0],
      );
      assertEquals({ ...json, ...fields }, json);
    }
    assertEquals(readFile("damaged"), DAMAGED);
  },
);

testInDirectory(
  "verify proves the code of a check file",
  async ({ runCommand, readFile, writeFile }) => {
    const check = parseCheck(readFile("check"));
    writeFile("overstated", formatCheck({ ...check, code: { ...check.code, cluster: "box:4x4" } }));
    assertStringIncludes(
      await runCommand("verify @overstated --image @FACE.PBM", 1),
      "overstated: ",
    );
  },
);

testInDirectory(
  "protect and repair keep the outputs of a private image private",
  async ({ runCommand, path }) => {
    Deno.chmodSync(path("damaged"), 0o600);
    await runCommand("protect @damaged --code @code.json -o @private.check");
    await runCommand("repair @damaged @check -o @private.pbm");
    for (const name of ["private.check", "private.pbm"]) {
      assertEquals(Deno.statSync(path(name)).mode! & 0o077, 0);
    }
  },
);

testInDirectory("repair names the axes of an array", async ({ runCommand, writeFile }) => {
  const dictionary = formatNpyDictionary("|u1", "(4, 5, 6)");
  writeFile("a.npy", createNpy(dictionary, new Uint8Array(120)));
  writeFile("b.npy", createNpy(dictionary, new Uint8Array(120).fill(9, 45, 47)));
  const report = await runCommand(
    "protect @a.npy --cluster box:2x2x2 --max-weight 2 -o @a.check --json",
  );
  const { size, mode, planes, maxWeight } = JSON.parse(report);
  assertEquals([size, mode, planes, maxWeight], [[4, 5, 6], "uint8", 8, 2]);
  assertStringIncludes(
    await runCommand("repair @b.npy @a.check -o @c.npy"),
    "axis 0 position 1, axis 1 position 2, axis 2 positions 3 to 4",
  );
});

testInDirectory(
  "export writes each format, and rejects invalid arguments",
  async ({ runCommand, readFile, hasFile }) => {
    for (
      const [options, expected] of [
        ["ALIST", "48 "],
        ["mtx", "%%MatrixMarket matrix coordinate integer general\n"],
        ["npy", "NUMPY"],
        ["verilog", "module burst_encoder"],
        ["verilog --module sram --test-bench", "module sram_tb;"],
      ]
    ) {
      await runCommand(`export @code.json --format ${options} -o @out`);
      assertStringIncludes(readFile("out"), expected);
    }
    for (
      const [options, message] of [
        ["csv", "alist, mtx, npy, verilog"],
        ["mtx --test-bench", "requires --format verilog"],
        ["verilog --module a;b", 'no digit first (got "a;b")'],
      ]
    ) {
      assertStringIncludes(
        await runCommand(`export @code.json --format ${options} -o @new`, 2),
        message,
      );
    }
    assertFalse(hasFile("new"));
  },
);

testInDirectory(
  "protect supports an image no larger than its cluster",
  async ({ runCommand, writeFile, readFile }) => {
    writeFile("dot.pbm", "P1\n2 2\n10\n01\n");
    writeFile("blank.pbm", "P1\n2 2\n00\n00\n");
    await runCommand("protect @dot.pbm --cluster box:2x2 -o @dot.check");
    assertStringIncludes(
      await runCommand("repair @blank.pbm @dot.check -o @repaired.png"),
      "repaired.png as PBM",
    );
    assertEquals(readFile("repaired.png"), readFile("dot.pbm"));
  },
);
