#!/usr/bin/env node
import { version } from "../../../package.json";

const args = process.argv.slice(2);

// Answered before anything else loads: scripts and editors ask for it often.
if (args.length === 1 && (args[0] === "--version" || args[0] === "-V")) console.log(version);
else await (await import("./program.ts")).runProgram(args, version);
