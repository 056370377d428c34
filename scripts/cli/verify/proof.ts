/** `verify` for a code's description or a parity-check matrix. */
import { lowerBound } from "../../../lib/analysis/bounds.ts";
import { verifyCode } from "../../../lib/analysis/verify.ts";
import { verifyMatrix } from "../../../lib/analysis/matrix.ts";
import { withHead } from "../../../lib/io/input.ts";
import { InputError } from "../../../lib/io/errors.ts";
import { describeUnsupportedFormat } from "../../../lib/matrices/read_matrix.ts";
import { formatCodeSpec, parseCodeSpec } from "../../../lib/error_models/code_spec.ts";
import type { Call, Report } from "../command.ts";
import { formatMetrics, summarizeCode } from "../code_summary.ts";
import { withDescription } from "../inputs.ts";
import { detectFileType, HEAD_BYTES } from "../file_types.ts";
import { readMatrixInput, reportFailedProof } from "../user_code.ts";
import { PROOF_OPTIONS } from "./options.ts";

async function proveDescription(path: string): Promise<Report> {
  const result = await withDescription(path, verifyCode);
  if (!result.proved) {
    const hint = "restore it or design the code again";
    return reportFailedProof(result, `${path} fails its proof: ${result.reason}; ${hint}`);
  }
  const { json, lines } = summarizeCode(result.code);
  return { json: { proved: true, ...json }, lines };
}

async function proveMatrix(path: string, call: Call): Promise<Report> {
  const { matrix, ...request } = await readMatrixInput(path, call);
  const spec = parseCodeSpec(request);
  const result = verifyMatrix(matrix, request);
  if (!result.proved) {
    return reportFailedProof(
      result,
      `${path} fails its proof for ${formatCodeSpec(spec)}: ${result.reason}`,
    );
  }
  const { size, cluster: { spec: cluster, maxWeight }, detect } = spec;
  const metrics = { ...result, lowerBound: lowerBound(request).bits };
  return {
    json: { ...metrics, size, cluster, maxWeight, detect: detect?.spec },
    lines: [`Proved: the matrix corrects ${formatCodeSpec(spec)}.`, ...formatMetrics(metrics)],
  };
}

export function verifyProof(call: Call): Promise<Report> {
  const [path] = call.operands;
  const matrixOption = Object.keys(PROOF_OPTIONS).find((name) => call.getText(name) !== undefined);
  return withHead(path, HEAD_BYTES, (head) => {
    const type = detectFileType(head);
    if (matrixOption && type === "description") {
      throw new InputError(
        `--${matrixOption} applies to a matrix, and ${path} is a description, which states its own ` +
          "guarantee; to test another, export its matrix and verify that",
      );
    }
    // Even a damaged description resembles a JSON object, not a table of digits.
    const text = String.fromCharCode(...head.subarray(0, 4096)).replaceAll("\0", "");
    const isDescription = type === "description" ||
      (!type && !describeUnsupportedFormat(head, path) &&
        (/"\s*:/.test(text) || !/[01]\W*[01]/.test(text)));
    const isMatrix = matrixOption || !isDescription;
    return isMatrix ? proveMatrix(path, call) : proveDescription(path);
  });
}
