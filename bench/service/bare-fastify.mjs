// What the service is compared with: a route that parses a body, and does nothing else.
import Fastify from "fastify";

const app = Fastify();
app.post("/v1/events", (request, reply) => reply.send({ accepted: request.body.length }));
console.log(`Listening on ${await app.listen({ host: "127.0.0.1", port: 0 })}`);
