/** Builds and runs the Java harness. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeLines } from "../events.mjs";

const FOLDER = fileURLToPath(new URL(".", import.meta.url));
const JAVA = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", "java") : "java";

// The best that were tried: Serial is level with this collector and G1 slower, and a watermark every 1,
// 10,000 or 50,000 events is slower. 200 is also what Flink's default of 200 ms gives at this event rate.
const JVM_FLAGS = ["-XX:+UseParallelGC", "-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"];
const EVENTS_PER_WATERMARK = 200;

function execute(command, args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd: FOLDER, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stdout + stderr}`);
  return stdout;
}

/** The name of a tool that the harness needs and this machine lacks. */
export function missingTool() {
  if (spawnSync(JAVA, ["-version"]).status !== 0) return "Java";
  if (spawnSync("mvn", ["-version"]).status !== 0) return "Maven";
}

/** Returns the class path. */
export function buildHarness() {
  execute("mvn", ["--quiet", "--batch-mode", "compile", "dependency:build-classpath"]);
  return ["target/classes", readFileSync(join(FOLDER, "target/classpath.txt"), "utf8")].join(delimiter);
}

/** Runs a workload in a JVM of its own, and returns `{ java, rounds }`. */
export function runHarness(classPath, name, lines, rounds) {
  const scratch = mkdtempSync(join(tmpdir(), "weir-flink-"));
  try {
    const file = join(scratch, "events.ndjson");
    writeLines(file, lines);
    const args = [...JVM_FLAGS, "-cp", classPath, "weir.Main", name, file, rounds, EVENTS_PER_WATERMARK];
    return JSON.parse(execute(JAVA, args.map(String)).trim().split("\n").at(-1));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
