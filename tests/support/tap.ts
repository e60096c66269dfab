import { once } from "node:events";
import http2 from "node:http2";
import { serverNameOf } from "../../lib/identity/identity.js";

/**
 * Stands in the middle of one gRPC link with both ends' keys, and keeps every header and byte that
 * crosses. `onCall` hears each call as its request goes on, and again before its ending goes back.
 */
export class Tap {
  crossed: Buffer[] = [];
  target = 0;
  port = 0;
  onCall = (_method: string, _moment: "request" | "reply") => {};
  private sessions = new Set<http2.Http2Session>();
  private server;

  constructor(keys, caller, callee) {
    const client = { ...keys[caller], servername: serverNameOf(callee) };
    this.server = http2.createSecureServer({ ...keys[callee], requestCert: true });
    this.server.on("session", (session) => {
      const upstream = http2.connect(`https://127.0.0.1:${this.target}`, client);
      this.sessions.add(session);
      for (const end of ["error", "close"]) {
        upstream.on(end, () => session.destroy());
        session.on(end, () => upstream.destroy());
      }
      session.on("stream", (stream, headers) => this.forward(session, upstream, stream, headers));
    });
  }

  async listen() {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.port = this.server.address().port;
    return `127.0.0.1:${this.port}`;
  }

  /** Drops every connection. New ones are still taken. */
  cut() {
    for (const session of this.sessions) session.destroy();
    this.sessions.clear();
  }

  close() {
    this.cut();
    this.server.close();
  }

  private forward(session, upstream, stream, headers) {
    stream.on("error", () => {});
    if (upstream.destroyed || upstream.closed) return session.destroy();
    const keep = (part) =>
      this.crossed.push(Buffer.isBuffer(part) ? part : Buffer.from(JSON.stringify(part)));
    const method = headers[":path"].split("/").at(-1);
    const call = upstream.request(headers);
    let head;
    let trailers;
    keep(headers);
    stream.on("data", keep).pipe(call);
    stream.on("end", () => this.onCall(method, "request"));
    stream.on("close", () => call.close(http2.constants.NGHTTP2_CANCEL));
    call.on("error", () => {});
    call.on("response", keep).on("response", (received) => {
      head = received;
    });
    call.on("trailers", keep).on("trailers", (received) => {
      trailers = received;
    });
    const respond = () => stream.headersSent || stream.respond(head, { waitForTrailers: true });
    call.on("data", (chunk) => {
      keep(chunk);
      if (stream.destroyed) return;
      respond();
      stream.write(chunk);
    });
    call.on("close", () => {
      if (stream.destroyed) return;
      if (!trailers && !head?.["grpc-status"]) return session.destroy();
      this.onCall(method, "reply");
      if (stream.destroyed) return;
      if (!trailers) return stream.respond(head, { endStream: true });
      respond();
      stream.on("wantTrailers", () => stream.sendTrailers(trailers)).end();
    });
  }
}
