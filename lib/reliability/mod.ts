/**
 * The reliability of a code on measured upsets: reading a radiation test's log, counting the
 * events that a code corrects, and estimating failure rates under scrubbing.
 *
 * @module
 */
export type { CodewordDecoder, Outcome } from "./decoder.ts";
export { evaluateCode } from "./evaluate.ts";
export type { Evaluation, EvaluationOptions, FailingShape } from "./evaluate.ts";
export type { UpsetEvent } from "./events.ts";
export { estimateFailureRate } from "./failure_rate.ts";
export type { FailureRate, FailureRateOptions } from "./failure_rate.ts";
export { readUpsetLog } from "./read_log.ts";
export type { UpsetLog, UpsetLogOptions } from "./read_log.ts";
export type { CandidateCode, CodeFamily } from "./candidates.ts";
export { recommendCodes } from "./recommend.ts";
export type { Recommendation, RecommendationOptions, ScoredCode, Scrubbing } from "./recommend.ts";
