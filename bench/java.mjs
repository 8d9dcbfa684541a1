/** Builds and runs the Java harnesses in `flink/` and `esper/`. Maven downloads the engines themselves. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeLines } from "./events.mjs";
import { loadWorkload } from "./workloads/index.mjs";

const JAVA = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", "java") : "java";

// The best that were tried for Flink: Serial is level with this collector, and G1 is slower.
const JVM_FLAGS = ["-XX:+UseParallelGC", "-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"];
/** Below this scale the JVM would not warm up. */
const LEAST_SCALE = 0.1;

let missingTool;
const classPaths = new Map();

export function reasonToSkipJava(scale) {
  if (scale < LEAST_SCALE) return `skipped below scale ${LEAST_SCALE}`;
  missingTool ??= [JAVA, "mvn"].find((tool) => spawnSync(tool, ["-version"]).status !== 0) ?? "";
  return missingTool && `${missingTool} was not found`;
}

function execute(cwd, command, args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stdout + stderr}`);
  return stdout;
}

function classPathOf(folder) {
  if (!classPaths.has(folder)) {
    execute(folder, "mvn", ["--quiet", "--batch-mode", "compile", "dependency:build-classpath"]);
    const libraries = readFileSync(join(folder, "target/classpath.txt"), "utf8");
    classPaths.set(folder, ["target/classes", libraries].join(delimiter));
  }
  return classPaths.get(folder);
}

/** Runs a workload in a JVM of its own, and returns the rounds. The harness reads its input from a folder. */
export function timeJava(harness, name, scale, { rounds, milliseconds }) {
  const folder = fileURLToPath(new URL(harness, import.meta.url));
  const input = mkdtempSync(join(tmpdir(), "weir-java-"));
  try {
    const { before = [], lines, epl = [] } = loadWorkload(name, scale);
    writeLines(join(input, "before.ndjson"), before);
    writeLines(join(input, "events.ndjson"), lines);
    writeFileSync(join(input, "rules.epl"), epl.join(";\n"));
    const args = [...JVM_FLAGS, "-cp", classPathOf(folder), "weir.Main", name, input, rounds, milliseconds];
    return JSON.parse(execute(folder, JAVA, args.map(String)).trim().split("\n").at(-1));
  } finally {
    rmSync(input, { recursive: true });
  }
}
