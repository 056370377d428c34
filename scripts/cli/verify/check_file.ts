/** `verify` for a `.check` file, alone or with its image. */
import { loadCheckCode, parseCheck } from "../../../lib/images/check_file.ts";
import { formatForm } from "../../../lib/images/raster.ts";
import { formatSize } from "../../../lib/geometry/size.ts";
import type { Call, Report } from "../command.ts";
import { describeErrors, describeGuarantee, examineImage, readCheckFile } from "../image_input.ts";
import { withPathInErrors } from "../path_in_errors.ts";

export async function verifyCheckFile(call: Call): Promise<Report> {
  const [[checkPath], path] = [call.operands, call.getText("image")];
  const check = await readCheckFile(checkPath);
  const fields = withPathInErrors(checkPath, () => parseCheck(check));
  // A clean image needs no code, but the guarantee for future errors depends on its proof.
  const code = withPathInErrors(checkPath, () => loadCheckCode(fields, call.onProgress));
  const { size, mode, maxval } = fields;
  const { cluster, maxWeight, construction, checkBits, tiles } = code;
  const metadata = { size, mode, maxval, cluster, maxWeight, construction, checkBits, tiles };
  const intactLine =
    `${checkPath} is intact: it protects ${formatSize(size)} ${formatForm(fields)} ` +
    `against ${describeGuarantee(fields.code, tiles)}.`;
  if (path === undefined) {
    const lines = [intactLine, "To examine the image too, add --image FILE."];
    return { json: { status: "clean", ...metadata, image: null }, lines };
  }
  const result = await examineImage(path, { checkPath, check, call });
  if (result.status === "uncorrectable") {
    return {
      json: { status: "damaged", repairable: false, ...metadata, image: path },
      lines: [intactLine],
      failure: `${result.reason}. So repair cannot correct it; ${result.hint}`,
    };
  }
  const { errors, json, notes } = result;
  if (result.status === "clean") {
    const lines = [intactLine, `${path} is clean.`, ...notes];
    return { json: { status: "clean", ...metadata, image: path, ...json }, lines };
  }
  return {
    json: { status: "damaged", repairable: true, ...metadata, image: path, ...json },
    lines: [intactLine, `${path} has ${describeErrors(errors)}.`, ...notes],
    failure:
      `${path} is damaged, and can be corrected: burstcodes repair ${path} ${checkPath} -o FILE`,
  };
}
