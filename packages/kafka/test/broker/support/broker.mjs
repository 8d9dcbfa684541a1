// A real Kafka broker on loopback, for the tests and the benchmark. Its jars come from Maven.
import { execFile, spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const run = promisify(execFile);
const POM = fileURLToPath(new URL("pom.xml", import.meta.url));
const CLASSPATH_FILE = fileURLToPath(new URL("../../../../../.cache/kafka/classpath", import.meta.url));
export const QUICK_START = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xshare:auto"];

function cachedClasspath() {
  if (!existsSync(CLASSPATH_FILE) || statSync(CLASSPATH_FILE).mtimeMs < statSync(POM).mtimeMs) return;
  const classpath = readFileSync(CLASSPATH_FILE, "utf8").trim();
  if (classpath.split(delimiter).every((jar) => existsSync(jar))) return classpath;
}

/** Says what this machine lacks to run a broker, or returns undefined. */
export function missingForBroker() {
  const java = spawnSync("java", ["-version"], { encoding: "utf8" });
  const major = Number(/version "(\d+)/.exec(java.stderr ?? "")?.[1]);
  if (!(major >= 17)) return "A Kafka broker needs Java 17 or later as `java` on the PATH.";
  if (!cachedClasspath() && spawnSync("mvn", ["--version"]).status !== 0) {
    return "Fetching the Kafka broker needs Maven as `mvn` on the PATH.";
  }
}

export async function brokerClasspath() {
  const missing = missingForBroker();
  if (missing) throw new Error(missing);
  if (!cachedClasspath()) {
    mkdirSync(dirname(CLASSPATH_FILE), { recursive: true });
    rmSync(CLASSPATH_FILE, { force: true });
    const goal = ["dependency:build-classpath", `-Dmdep.outputFile=${CLASSPATH_FILE}`];
    await run("mvn", ["--quiet", "--batch-mode", "--file", POM, ...goal]).catch((error) => {
      throw new Error(`Maven could not fetch the Kafka broker:\n${error.stdout}${error.stderr}`);
    });
  }
  return cachedClasspath();
}

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/**
 * Starts a broker that is its own controller or, with `beside`, a further one of that broker's cluster.
 * `listeners` names protocols to serve besides PLAINTEXT. `warm` lets the JVM optimise, for measuring.
 */
export async function startBroker({ listeners = [], settings = {}, format = [], beside, warm } = {}) {
  const classpath = await brokerClasspath();
  const folder = mkdtempSync(join(tmpdir(), "weir-broker-"));
  const protocols = ["PLAINTEXT", ...listeners];
  const [controllerPort, ...ports] = await freePorts(protocols.length + 1);
  const addresses = Object.fromEntries(protocols.map((name, index) => [name, `127.0.0.1:${ports[index]}`]));
  const advertised = protocols.map((name) => `${name}://${addresses[name]}`);
  const cluster = beside?.cluster ?? { id: randomBytes(11).toString("hex"), controllerPort, nodes: 0 };
  const properties = {
    "node.id": ++cluster.nodes,
    "process.roles": beside ? "broker" : "broker,controller",
    "controller.quorum.voters": `1@127.0.0.1:${cluster.controllerPort}`,
    "controller.listener.names": "CONTROLLER",
    listeners: beside ? advertised : [...advertised, `CONTROLLER://127.0.0.1:${controllerPort}`],
    "advertised.listeners": advertised,
    "listener.security.protocol.map": ["CONTROLLER:PLAINTEXT", ...protocols.map((name) => `${name}:${name}`)],
    "log.dirs": join(folder, "data"),
    "auto.create.topics.enable": false,
    "offsets.topic.replication.factor": 1,
    "offsets.topic.num.partitions": 2,
    "transaction.state.log.replication.factor": 1,
    "transaction.state.log.min.isr": 1,
    "transaction.state.log.num.partitions": 2,
    "group.initial.rebalance.delay.ms": 0,
    "group.min.session.timeout.ms": 1000,
    "log.cleaner.dedupe.buffer.size": 8 * 2 ** 20,
    "log.cleaner.backoff.ms": 500,
    "num.network.threads": 2,
    "num.io.threads": 2,
    "background.threads": 2,
    ...settings,
  };
  const file = join(folder, "server.properties");
  const lines = Object.entries(properties).map(([name, value]) => `${name}=${value}\n`);
  writeFileSync(file, lines.join(""));

  const java = ["-Xmx512m", "-cp", classpath];
  const storage = ["format", "--config", file, `--cluster-id=${cluster.id}`, ...format];
  await run("java", [...QUICK_START, ...java, "kafka.tools.StorageTool", ...storage]);

  let child;
  const kill = () => child.kill("SIGKILL");
  const broker = {
    cluster,
    addresses,
    address: addresses.PLAINTEXT,
    async start() {
      child = spawn("java", [...(warm ? [] : QUICK_START), ...java, "kafka.Kafka", file]);
      process.on("exit", kill);
      await started(child);
    },
    /** Keeps the data, for `start`. */
    async stop(signal = "SIGTERM") {
      process.off("exit", kill);
      if (child.exitCode !== null || child.signalCode !== null) return;
      child.kill(signal);
      await once(child, "exit");
    },
    async remove() {
      await broker.stop("SIGKILL");
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await broker.start();
  return broker;
}

function started(child) {
  return new Promise((resolve, reject) => {
    let tail = "";
    const read = (data) => {
      const text = tail + data;
      if (text.includes("Kafka Server started")) resolve();
      tail = text.slice(-4000);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.on("exit", () => reject(new Error(`The broker stopped while starting:\n${tail}`)));
  });
}
