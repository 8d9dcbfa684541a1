/** Only those that mean one offset wherever they are used. CST, IST and BST do not. */
export const ZONE_ABBREVIATIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Z: "Z",
    UT: "Z",
    UTC: "Z",
    GMT: "Z",
    EST: "-05:00",
    EDT: "-04:00",
    CDT: "-05:00",
    MST: "-07:00",
    MDT: "-06:00",
    PST: "-08:00",
    PDT: "-07:00",
    CET: "+01:00",
    CEST: "+02:00",
    EET: "+02:00",
    EEST: "+03:00",
    JST: "+09:00",
    KST: "+09:00",
  }),
);

const MONTHS = [
  "january janvier januar enero gennaio janeiro januari",
  "february février februar febrero febbraio fevereiro februari",
  "march mars märz mrz marzo março maart mrt",
  "april avril abril aprile",
  "may mai mayo maggio maio mei",
  "june juin juni junio giugno junho",
  "july juillet juli julio luglio julho",
  "august août agosto augustus",
  "september septembre septiembre settembre setembro",
  "october octobre oktober octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december décembre dezember diciembre dicembre dezembro",
].map((names) => names.split(" "));

/** From 1, for a month's name or its first three or more letters, in the commonest Western languages. */
export function monthNumber(word = ""): number | undefined {
  const start = word.toLowerCase();
  const months = MONTHS.flatMap((names, index) =>
    names.some((name) => name.startsWith(start)) ? [index + 1] : [],
  );
  return start.length >= 3 && months.length === 1 ? months[0] : undefined;
}
