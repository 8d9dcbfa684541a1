import type { ConnectionOptions, KafkaClient } from "./client.ts";
import { type Entrance, Link } from "./link.ts";
import { beMember } from "./membership.ts";
import { oauthSignIn } from "./oauth.ts";
import { readerOver } from "./reader.ts";
import { topicsOver } from "./topics.ts";
import { writerOver } from "./writer.ts";

export function createClient({ brokers, clientId = "weir", tls, sasl }: ConnectionOptions): KafkaClient {
  const seeds = brokers.map((address) => {
    const [host = "", port] = address.split(":");
    return { host, port: Number(port) };
  });
  const security = { clientId, tls, sasl: sasl?.mechanism === "oauthbearer" ? oauthSignIn(sasl) : sasl };
  const entrance: Entrance = { seeds, security, lastGood: 0 };
  return {
    topics: (lifetime) => topicsOver(new Link(entrance, lifetime)),
    reader: (lifetime) => readerOver(new Link(entrance, lifetime)),
    writer: (transactionalId, lifetime) => writerOver(new Link(entrance, lifetime), transactionalId),
    beMember: (options, leave, lifetime) => beMember(entrance, options, leave, lifetime),
  };
}
