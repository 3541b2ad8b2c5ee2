const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export function tickLabel(value: number): string {
  if (value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6)) {
    return value.toLocaleString("en", { maximumSignificantDigits: 6 });
  }
  const [mantissa, exponent] = Number(value.toPrecision(4)).toExponential().split("e");
  const power = exponent.replace("+", "").replace("-", "⁻").replace(/\d/g, (digit) => SUPERSCRIPTS[+digit]);
  return `${mantissa === "1" ? "" : `${mantissa}×`}10${power}`;
}

/** Round values between `min` and `max`: as many a decade as `room` labels allow. */
export function logTicks(min: number, max: number, room: number): number[] {
  const first = Math.floor(Math.log10(min));
  const decades = Array.from({ length: Math.ceil(Math.log10(max)) - first + 1 }, (_, index) => first + index);
  let ticks: number[] = [];
  for (const steps of [[1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8], [1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]]) {
    ticks = decades.flatMap((decade) => steps.map((step) => Number(`${step}e${decade}`)))
      .filter((value) => value >= min && value <= max);
    if (ticks.length <= room) break;
  }
  return ticks;
}
