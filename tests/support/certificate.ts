import { execFileSync } from "node:child_process";
import { join } from "node:path";

/** A self-signed certificate for `localhost`, which is its own authority. */
export function makeCertificate(folder: string, name = "server") {
  const [cert, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2";
  const subject = "-subj /CN=localhost -addext subjectAltName=DNS:localhost";
  execFileSync("openssl", [...`${request} ${subject}`.split(" "), "-out", cert, "-keyout", key], {
    stdio: "ignore",
  });
  return { cert, key };
}
