import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { connect, createServer } from "node:tls";
import { type Identity, type Role, roleOf, serverNameOf } from "../../lib/identity/identity.js";

/** Opens a mutual TLS link on loopback. Gives the role that the server saw, or "refused". */
export async function handshake(client: Identity, server: Identity, serverRole: Role) {
  const listener = createServer({ ...server, requestCert: true }, (socket) =>
    socket.end(String(roleOf(socket.getPeerCertificate()))),
  ).listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address() as AddressInfo;
  const socket = connect({ ...client, host: "127.0.0.1", port, servername: serverNameOf(serverRole) });
  const answer = await text(socket).catch(() => "");
  listener.close();
  return answer || "refused";
}
