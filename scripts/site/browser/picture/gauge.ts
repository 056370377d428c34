/** The gauge of the remaining guaranteed correction capability, in tiles. */
import { formatInteger, getElement } from "../dom.ts";

/** The gauge warns below this fraction of the capability. */
const WARNING_FRACTION = 0.25;

export function drawGauge(errorCount: number, capability: number): void {
  const remainingCount = Math.max(0, capability - errorCount);
  const text = errorCount > capability
    ? `${formatInteger(errorCount - capability)} too many`
    : `${formatInteger(remainingCount)} of ${formatInteger(capability)}`;
  const gauge = getElement("gauge");
  Object.assign(gauge, { ariaValueNow: String(remainingCount), ariaValueText: text });
  gauge.dataset.level = errorCount > capability
    ? "over"
    : remainingCount < WARNING_FRACTION * capability
    ? "low"
    : "high";
  gauge.style.setProperty("--fraction", String(remainingCount / capability));
  getElement("left").textContent = text;
}
