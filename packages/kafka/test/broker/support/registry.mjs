// A real schema registry on loopback: Apicurio, through its API for Confluent's clients. It comes from Maven.
import { execFile, spawn } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { freePorts, QUICK_START } from "./broker.mjs";
import { until } from "./processes.mjs";

const run = promisify(execFile);
const VERSION = "2.3.1.Final";
const NAME = `apicurio-registry-app-${VERSION}`;
const FOLDER = fileURLToPath(new URL(`../../../../../.cache/kafka/${NAME}`, import.meta.url));
const here = (file) => fileURLToPath(new URL(file, import.meta.url));

async function install() {
  if (existsSync(FOLDER)) return;
  const partial = `${FOLDER}.partial`;
  mkdirSync(partial, { recursive: true });
  const artifact = `-Dartifact=io.apicurio:apicurio-registry-app:${VERSION}:tar.gz:all`;
  const goal = ["dependency:copy", artifact, `-DoutputDirectory=${partial}`];
  await run("mvn", ["--quiet", "--batch-mode", "--file", here("pom.xml"), ...goal]).catch((error) => {
    throw new Error(`Maven could not fetch the schema registry:\n${error.stdout}${error.stderr}`);
  });
  await run("tar", ["-xzf", `${NAME}-all.tar.gz`], { cwd: partial });
  rmSync(join(partial, `${NAME}-all.tar.gz`));
  renameSync(partial, FOLDER);
}

export async function startRegistry() {
  await install();
  const [port] = await freePorts(1);
  const settings = ["-Xmx256m", "-Dquarkus.http.host=127.0.0.1", `-Dquarkus.http.port=${port}`];
  const jar = join(FOLDER, `${NAME}-runner.jar`);
  const child = spawn("java", [...QUICK_START, ...settings, "-jar", jar], { stdio: "ignore" });
  const stop = () => child.kill("SIGKILL");
  process.on("exit", stop);
  const path = "/apis/ccompat/v6";
  const url = `http://127.0.0.1:${port}${path}`;
  await until(
    "the schema registry",
    () => {
      if (child.exitCode !== null) throw new Error("The schema registry stopped while starting.");
      return fetch(`${url}/subjects`).then(
        ({ ok }) => ok,
        () => false,
      );
    },
    500,
  );
  return {
    port,
    path,
    url,
    stop,
    /** Resolves to the schema's id. */
    async register(subject, schema, more) {
      const response = await fetch(`${url}/subjects/${subject}/versions`, {
        method: "POST",
        headers: { "content-type": "application/vnd.schemaregistry.v1+json" },
        body: JSON.stringify({ schema: JSON.stringify(schema), ...more }),
      });
      if (!response.ok) throw new Error(await response.text());
      return (await response.json()).id;
    },
  };
}

/** Encodes with Apache's Java library, which the registry brings. `datum` is in Avro's JSON encoding. */
export async function avroByJava(schema, datum) {
  const java = [...QUICK_START, "-cp", join(FOLDER, "lib/*"), here("EncodeAvro.java")];
  const { stdout } = await run("java", [...java, JSON.stringify(schema), datum]);
  return Buffer.from(stdout.trim().split("\n").at(-1), "base64");
}
