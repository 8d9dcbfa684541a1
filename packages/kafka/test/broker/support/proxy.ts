// A network between the workers and one broker, which a test can make misbehave request by request.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

export const API = {
  Produce: 0,
  Fetch: 1,
  Metadata: 3,
  FindCoordinator: 10,
  ApiVersions: 18,
  InitProducerId: 22,
  AddPartitionsToTxn: 24,
  AddOffsetsToTxn: 25,
  EndTxn: 26,
  TxnOffsetCommit: 28,
};

const HOST = "127.0.0.1";

/** Each message begins with its length. */
async function* messagesOf(socket) {
  let bytes = Buffer.of();
  for await (const chunk of socket) {
    bytes = Buffer.concat([bytes, chunk]);
    while (bytes.length >= 4 && bytes.length >= 4 + bytes.readInt32BE()) {
      const length = 4 + bytes.readInt32BE();
      yield bytes.subarray(0, length);
      bytes = bytes.subarray(length);
    }
  }
}

/** As answers name a broker. */
function addressBytes(port) {
  const bytes = Buffer.from(`${HOST}    `);
  bytes.writeInt32BE(port, HOST.length);
  return bytes;
}

/**
 * `onRequest` may resolve to "drop", which cuts the connection before the broker has the request, or to
 * "lose answer", which cuts it afterwards. `onAnswer` may change an answer's bytes in place.
 */
export async function createProxy(brokerAddress) {
  const brokerPort = Number(brokerAddress.split(":")[1]);
  const sockets = new Set();
  function tracked(socket) {
    sockets.add(socket.setNoDelay(true));
    return socket.on("error", () => {}).on("close", () => sockets.delete(socket));
  }

  async function relay(client) {
    const broker = tracked(connect(brokerPort, HOST));
    const asked = [];
    async function requests() {
      for await (const bytes of messagesOf(client)) {
        const api = bytes.readInt16BE(4);
        const fate = await proxy.onRequest(api, bytes);
        if (fate === "drop") return;
        asked.push({ api, fate });
        broker.write(bytes);
      }
    }
    async function answers() {
      for await (const bytes of messagesOf(broker)) {
        const { api, fate } = asked.shift();
        if (fate === "lose answer") return;
        const named = api === API.Metadata || api === API.FindCoordinator;
        const at = named ? bytes.indexOf(addressBytes(brokerPort)) : -1;
        if (at >= 0) addressBytes(port).copy(bytes, at);
        proxy.onAnswer(api, bytes);
        client.write(bytes);
      }
    }
    await Promise.race([requests(), answers()].map((way) => way.catch(() => {})));
    for (const socket of [client, broker]) socket.destroy();
  }

  const server = createServer((client) => relay(tracked(client))).listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const proxy = {
    address: `${HOST}:${port}`,
    onRequest(_api, _bytes) {},
    onAnswer(_api, _bytes) {},
    /** Hands the broker a request on a connection of its own, as a network that had held it back would. */
    async deliver(request) {
      const socket = tracked(connect(brokerPort, HOST));
      socket.write(request);
      await once(socket, "data");
      socket.destroy();
    },
  };
  return proxy;
}

/** Makes the broker seem older, by lowering the highest version of some requests. */
export function capVersions(proxy, highest) {
  const FIRST_ENTRY = 14;
  proxy.onAnswer = (api, bytes) => {
    if (api !== API.ApiVersions) return;
    for (let entry = 0; entry < bytes.readInt32BE(FIRST_ENTRY - 4); entry++) {
      const at = FIRST_ENTRY + 6 * entry;
      const name = Object.keys(highest).find((name) => API[name] === bytes.readInt16BE(at));
      if (name) bytes.writeInt16BE(highest[name], at + 4);
    }
  };
}
