/** The child's side of `inFreshProcess`. */
import { writeFileSync } from "node:fs";

const ANSWER_PIPE = 3;
const [url, name, args] = process.argv.slice(2);
const module = await import(url);
writeFileSync(ANSWER_PIPE, JSON.stringify(await module[name](...JSON.parse(args))));
// A handle that a suite left open must not hang the run.
process.exit(0);
