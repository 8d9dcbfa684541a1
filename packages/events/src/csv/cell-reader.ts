import { toNumber } from "@weir/conditions";
import { remedy } from "../advice.ts";
import { quoted } from "../event-file-error.ts";
import type { Doubt } from "../lookahead.ts";
import type { DecimalSeparator } from "../read-options.ts";
import type { Reading } from "../reading.ts";
import type { Column } from "./columns.ts";
import {
  provenSeparator,
  type Readings,
  readNumber,
  readPlainNumber,
  withoutCurrency,
  withUsualSigns,
} from "./numbers.ts";
import type { Row } from "./row-splitter.ts";

/** In place of a cell such as 1,234, whose value depends on a decimal separator that is not known yet. */
export const IN_DOUBT = Symbol("in doubt");

const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ...["true", "True", "TRUE"].map((word) => [word, true] as const),
  ...["false", "False", "FALSE"].map((word) => [word, false] as const),
]);

const SEPARATORS = {
  ".": remedy("Use a decimal point", { decimalSeparator: "." }),
  ",": remedy("Use a decimal comma", { decimalSeparator: "," }),
};

/** Gives cells their types, and learns each column's decimal separator from the cells that prove it. */
export class CellReader {
  readonly #reading: Reading;
  readonly #delimiter: string;
  /** By column: what its own cells proved, and what was assumed for want of that. */
  readonly #proven: (DecimalSeparator | undefined)[] = [];
  readonly #assumed: (DecimalSeparator | undefined)[] = [];

  constructor(reading: Reading, delimiter: string) {
    this.#reading = reading;
    this.#delimiter = delimiter;
  }

  /** A number, a boolean, text or `IN_DOUBT`. The cell is not empty. */
  read(text: string, column: Column, line: number): unknown {
    const first = text.charCodeAt(0);
    // The way to keep a spreadsheet from dropping leading zeros.
    if (first === 61 && /^="[^"]*"$/.test(text)) return text.slice(2, -1);
    if (column.text && !column.number) return text;
    if (first > 57 && !column.number) {
      return (text.length === 4 || text.length === 5) && !column.text ? (BOOLEANS.get(text) ?? text) : text;
    }
    if (column.key || column.text) {
      const value = Number(text);
      const exact = String(value) === text && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
      if (!column.number || /^-?\d+(\.\d+)?$/.test(text)) return exact && !column.text ? value : text;
    }
    const plain = readPlainNumber(text);
    if (plain === undefined) return this.#readUnusual(text, column, line);
    if (this.#proven[column.index] === undefined && text.includes("."))
      this.#prove(column.index, ".", text, line);
    return plain;
  }

  /** Looks for proof in the column's later cells, then in the other columns, and then goes by the delimiter. */
  doubt(columns: readonly Column[], column: Column, cells: string[], line: number): Doubt<Row> {
    const text = cells[column.index] as string;
    const elsewhere = new Set(this.#proven.filter((separator) => separator !== undefined));
    const look = (row: Row) => {
      if (row.fault !== undefined) return false;
      for (const other of elsewhere.size === 0 ? columns : [column]) {
        const separator = proofIn(row.cells[other.index] ?? "", other);
        if (separator !== undefined) elsewhere.add(separator);
        if (other === column) this.#proven[column.index] = separator;
      }
      return this.#proven[column.index] !== undefined;
    };
    const giveUp = () => {
      const [only] = elsewhere.size === 1 ? elsewhere : [];
      // Against the habit of such files, and the other column may only hold a list such as 1,2.
      if (only === "," && this.#delimiter === ",") {
        const message = `Read ${quoted(text)} with a decimal comma, as another column has one.`;
        const flags = 'If that is wrong, add --decimal-separator ".".';
        this.#reading.warnOnce("borrowed separator", { message, flags, remedies: [SEPARATORS["."]] }, line);
      }
      this.#assumed[column.index] = only ?? this.#byConvention(column, text, line);
    };
    look({ line, cells });
    return { look, giveUp };
  }

  #readUnusual(written: string, column: Column, line: number): unknown {
    const text = spelledPlainly(written, column);
    const readings = readNumber(text);
    if (readings === undefined) return this.#noNumber(written, column, line);
    const given = this.#reading.options.decimalSeparator;
    if (given !== undefined)
      return dottedCode(text, column) ? written : (readings[given] ?? this.#noNumber(written, column, line));

    const proof = provenSeparator(text, readings);
    if (proof !== undefined) {
      this.#prove(column.index, proof, text, line);
      return readings[proof];
    }
    if (readings["."] === readings[","]) return readings["."];
    const known = this.#proven[column.index] ?? this.#assumed[column.index];
    if (readings["."] !== undefined) return known === undefined ? IN_DOUBT : readings[known];
    // 1.234.567 may be a version or an address, so it proves nothing unless a rule counts with it.
    if (column.number) this.#prove(column.index, ",", text, line);
    const commas = column.number || (known ?? this.#proven.find(Boolean)) === ",";
    return commas && !dottedCode(text, column) ? readings[","] : written;
  }

  /** A placeholder such as NA is meant as no number. Text with digits, such as 5 kg, probably is not. */
  #noNumber(text: string, column: Column, line: number): unknown {
    if (column.number && !column.text && /\d/.test(text) && toNumber(text) === undefined) {
      const message = `Rules use ${quoted(column.name)} as a number, but ${quoted(text)} is read as text.`;
      this.#reading.warnOnce(`no number ${column.index}`, message, line);
    }
    return column.text ? text : (BOOLEANS.get(text) ?? text);
  }

  #prove(index: number, separator: DecimalSeparator, text: string, line: number): void {
    this.#proven[index] ??= separator;
    if ((this.#assumed[index] ?? separator) === separator) return;
    const message = `${quoted(text)} suggests that earlier numbers in its column were misread.`;
    const flags = `Add --decimal-separator "${separator}".`;
    this.#reading.warnOnce(`separator ${index}`, { message, flags, remedies: [SEPARATORS[separator]] }, line);
  }

  /** Where cells are parted by commas, numbers have points; where by semicolons, either is common. */
  #byConvention(column: Column, text: string, line: number): DecimalSeparator {
    if (this.#delimiter === "," || (this.#delimiter !== ";" && !text.includes(","))) return ".";
    const { ".": point, ",": comma } = readNumber(spelledPlainly(text, column)) as Readings;
    const message = `${quoted(text)} in the column ${quoted(column.name)} may be ${point} or ${comma}.`;
    const ask = {
      flags: 'Say which with --decimal-separator "." or --decimal-separator ",".',
      remedies: Object.values(SEPARATORS),
    };
    if (column.read) throw this.#reading.refusal({ message, ...ask }, line);
    const separator = text.includes(",") ? "," : ".";
    this.#reading.warnOnce(
      `separator ${column.index}`,
      { message: `${message} Took "${separator}".`, ...ask },
      line,
    );
    return separator;
  }
}

/** A currency sign stays where a rule reads the spelling too, since $5 and €5 are two keys. */
function spelledPlainly(text: string, column: Column): string {
  if (!column.number) return text;
  return withUsualSigns(column.key || column.text ? text : withoutCurrency(text));
}

function proofIn(text: string, column: Column): DecimalSeparator | undefined {
  if (column.key || column.text || !/[.,]/.test(text)) return undefined;
  const readings = readNumber(spelledPlainly(text, column));
  if (readings === undefined) return undefined;
  return column.number && readings["."] === undefined ? "," : provenSeparator(text, readings);
}

/** 192.168.100.200 is an address long before it is 192 thousand million. */
function dottedCode(text: string, column: Column): boolean {
  return !column.number && /^\d+(\.\d+){3}$/.test(text);
}
