// Messages and numbers as the page writes them.

import type { Failure } from "./library/calls.ts";

/** A message as a sentence, without any advice about the command's flags. */
export function sentence(message: string): string {
  const text = quoted(message.replace(/;[^;`]* --[a-z][^;]*/g, ""));
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.:!?…]$/.test(text) ? "" : ".");
}

/** The library quotes with backticks, and the page with quotation marks. */
export function quoted(message: string): string {
  return message.replace(/`([^`]*)`/g, "“$1”");
}

export function explained({ line, message }: Failure, source: string): string {
  return sentence(line === null ? message : `line ${line} of ${source}: ${message}`);
}

export function grouped(number: number): string {
  return number.toLocaleString("en");
}

/** Such as "1 square" or "1,200 squares". */
export function counted(number: number, noun: string): string {
  return `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** Such as "6.57 × 10²³", from the number's logarithm. */
export function scientific(log10: number): string {
  const [digits = "", carry] = (10 ** (log10 - Math.floor(log10))).toExponential(2).split("e");
  const exponent = String(Math.floor(log10) + Number(carry));
  return `${digits} × 10${exponent.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit))).replace("-", "⁻")}`;
}

export function duration(seconds: number): string {
  const units = [
    ["day", 86_400],
    ["hour", 3600],
    ["minute", 60],
  ] as const;
  const [unit, length] = units.find(([, length]) => seconds >= 2 * length) ?? ["second", 1];
  return counted(Math.ceil(seconds / length), unit);
}
