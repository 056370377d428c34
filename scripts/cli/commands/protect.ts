import { writeOutput } from "../../../lib/io/files.ts";
import { InputError } from "../../../lib/io/errors.ts";
import {
  countPackedBytes,
  DEFAULT_OVERHEAD,
  designImageCode,
} from "../../../lib/images/image_code.ts";
import { MODES } from "../../../lib/images/modes.ts";
import { protectImage } from "../../../lib/images/protection.ts";
import { parseCodeSpec } from "../../../lib/error_models/code_spec.ts";
import { type Command, createOutputOption } from "../command.ts";
import { formatUnionNote } from "../code_summary.ts";
import { describeGuarantee, readImageFile } from "../image_input.ts";
import { CLUSTER_OPTION, MAX_WEIGHT_OPTION, readCluster, readCode } from "../inputs.ts";
import { formatQuantity } from "../format.ts";

/** A default code with fewer tiles than this corrects random errors, but few line bursts. */
const MIN_RECOMMENDED_TILE_COUNT = 10;

export const command: Command = {
  summary: "Write a small .check file that can correct errors in an image or array",
  details:
    "IMAGE is a PNG, PBM, PGM, PPM or NumPy .npy file, and is not modified. By default the\n" +
    "check file takes at most 5% of the pixels' bytes, and corrects damage of any shape. For\n" +
    "another guarantee, give a --cluster, in pixels with the rows first, or a saved --code.",
  operands: ["IMAGE"],
  options: {
    "cluster": CLUSTER_OPTION,
    "max-weight": MAX_WEIGHT_OPTION,
    "code": { value: "FILE", help: "a saved code for the image's size", input: true },
    "output": createOutputOption("the check file to write"),
  },
  examples: [
    "burstcodes protect photo.png -o photo.check",
    "burstcodes protect photo.png --cluster box:200x200 -o photo.check",
    "burstcodes protect volume.npy --cluster box:2x2x2 -o volume.check",
  ],

  async run(call) {
    const [path] = call.operands;
    const [codePath, output] = [call.getText("code"), call.getText("output")!];
    if (codePath && (call.getText("cluster") || call.getText("max-weight"))) {
      throw new InputError("--code determines the cluster; omit --cluster and --max-weight");
    }
    const { image } = await readImageFile(path, call);
    const clusterText = call.getText("cluster");
    const code = codePath ? await readCode(codePath) : designImageCode(image, {
      cluster: clusterText === undefined
        ? undefined
        : await readCluster(clusterText, image.size.length),
      maxWeight: call.getInteger("max-weight"),
      onProgress: call.onProgress,
    });
    const checkFile = protectImage(image, code, { onProgress: call.onProgress });
    await writeOutput(output, checkFile, call);
    const { size, mode, maxval } = image;
    const { cluster, maxWeight, construction, checkBits, tiles } = code;
    const { planes: planeCount } = MODES[mode];
    const byteCount = checkFile.length;
    const overhead = byteCount / countPackedBytes(image);
    const hasFewTiles = !codePath && clusterText === undefined &&
      (tiles?.count ?? 0) < MIN_RECOMMENDED_TILE_COUNT;
    const reason = overhead > DEFAULT_OVERHEAD
      ? "The image is too small for a check file of 5%."
      : "5% of so small an image corrects few errors.";
    return {
      json: {
        size,
        mode,
        maxval,
        cluster,
        maxWeight,
        construction,
        checkBits,
        tiles,
        planes: planeCount,
        bytes: byteCount,
        output,
      },
      lines: [
        `Protected ${path} (${image}) against ${describeGuarantee(code.toJSON(), code.tiles)}.`,
        `Wrote ${output}: ${formatQuantity(byteCount, "byte")}` +
        (overhead < 1
          ? `, ${Number((100 * overhead).toPrecision(2))}% of the pixels' bytes.`
          : "."),
        ...formatUnionNote(parseCodeSpec(code).cluster),
        ...hasFewTiles ? [`${reason} To correct more, give a --cluster.`] : [],
      ],
    };
  },
};
