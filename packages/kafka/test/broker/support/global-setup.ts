import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startBroker } from "./broker.mjs";

const PASSWORD = "test-password";
const JAAS = "org.apache.kafka.common.security";

/** Each certificate signs itself, so it is also the authority that the other side trusts. */
function makeCertificate(folder, name) {
  const files = ["-keyout", `${name}.key`, "-out", `${name}.crt`];
  const subject = ["-subj", `/CN=${name}`, "-addext", "subjectAltName=IP:127.0.0.1"];
  try {
    const args = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "2", ...subject, ...files];
    execFileSync("openssl", args, { cwd: folder, stdio: "pipe" });
  } catch (error) {
    throw new Error(`The TLS tests need \`openssl\` on the PATH. ${error.message}`);
  }
  const both = [`${name}.key`, `${name}.crt`].map((file) => readFileSync(join(folder, file), "utf8"));
  writeFileSync(join(folder, `${name}.pem`), both.join(""));
}

/** The broker that all test files share. It asks for a certificate on SSL, and for a password or token on SASL_SSL. */
export default async function setup(project) {
  const certificates = mkdtempSync(join(tmpdir(), "weir-certificates-"));
  for (const name of ["broker", "client"]) makeCertificate(certificates, name);
  const scram = ["SCRAM-SHA-256", "SCRAM-SHA-512"];
  const login = (mechanism) => `listener.name.sasl_ssl.${mechanism.toLowerCase()}.sasl.jaas.config`;
  const broker = await startBroker({
    listeners: ["SSL", "SASL_SSL"],
    format: scram.flatMap((mechanism) => ["--add-scram", `${mechanism}=[name=weir,password=${PASSWORD}]`]),
    settings: {
      "ssl.keystore.type": "PEM",
      "ssl.keystore.location": join(certificates, "broker.pem"),
      "ssl.truststore.type": "PEM",
      "ssl.truststore.location": join(certificates, "client.crt"),
      "ssl.client.auth": "required",
      "sasl.enabled.mechanisms": ["PLAIN", "OAUTHBEARER", ...scram],
      // Without a validator of its own, the broker takes unsigned JWTs, and checks their claims and expiry.
      [login("OAUTHBEARER")]:
        `${JAAS}.oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="broker" ` +
        'unsecuredValidatorRequiredScope="events";',
      "listener.name.sasl_ssl.oauthbearer.connections.max.reauth.ms": 3_600_000,
      [login("PLAIN")]:
        `${JAAS}.plain.PlainLoginModule required user_weir="${PASSWORD}" user_guest="${PASSWORD}";`,
      ...Object.fromEntries(scram.map((name) => [login(name), `${JAAS}.scram.ScramLoginModule required;`])),
      "authorizer.class.name": "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
      "super.users": "User:ANONYMOUS;User:weir;User:CN=client",
    },
  });
  project.provide("broker", { addresses: broker.addresses, certificates, password: PASSWORD });
  return async () => {
    await broker.remove();
    rmSync(certificates, { recursive: true, force: true });
  };
}
