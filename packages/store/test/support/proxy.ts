import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

const DEFAULT_PORTS = { "postgres:": 5432, "mysql:": 3306 };

/** A relay on loopback in front of a database, which can fail as a network does. */
export async function proxyFor(url) {
  const target = new URL(url);
  const sockets = new Set();
  const proxy = {
    url: "",
    /** `up`, `refusing` or `silent`. */
    state: "up",
    cut() {
      proxy.state = "refusing";
      for (const socket of sockets) socket.destroy();
    },
  };

  const server = createServer({ noDelay: true }, (client) => {
    if (proxy.state === "refusing") return client.destroy();
    const database = connect({
      port: Number(target.port) || DEFAULT_PORTS[target.protocol],
      host: target.hostname,
      noDelay: true,
    });
    for (const [from, to] of [
      [client, database],
      [database, client],
    ]) {
      sockets.add(from);
      from.on("data", (data) => proxy.state === "up" && to.write(data));
      from.on("error", () => {});
      from.on("close", () => {
        sockets.delete(from);
        to.end();
      });
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    proxy.cut();
    server.close();
  });

  const relayed = new URL(url);
  relayed.host = `127.0.0.1:${server.address().port}`;
  proxy.url = relayed.href;
  return proxy;
}
