import { type ServiceError, status } from "@grpc/grpc-js";
import { InputError, SolveError } from "../errors.js";
import { ROLES, type Role } from "../identity/identity.js";
import { DiskFull } from "../store/faults.js";

/** Every way in which a call can fail: its gRPC status, and what it tells a person. */
const FAULTS = {
  FORBIDDEN: [
    status.PERMISSION_DENIED,
    "refused the caller's certificate: it is not for the role that may call",
  ],
  INVALID_MESSAGE: [status.INVALID_ARGUMENT, "refused a message as invalid"],
  UNKNOWN_RUN: [status.NOT_FOUND, "does not know this run"],
  OUT_OF_ORDER: [status.FAILED_PRECONDITION, "was asked for a day or a step out of order"],
  CONFLICT: [status.ALREADY_EXISTS, "has already done this step with other input"],
  BAD_CASE: [
    status.FAILED_PRECONDITION,
    "cannot read its half of the case with these settings. Check the variant's name; its own log has the cause",
  ],
  CASE_CHANGED: [
    status.FAILED_PRECONDITION,
    "found that its case changed under the run. Restore it, or start a new run",
  ],
  CONTRACT_MISMATCH: [
    status.FAILED_PRECONDITION,
    "holds a contract.yaml that differs from the other operator's",
  ],
  NOT_OFFERED: [status.UNIMPLEMENTED, "does not offer this method. ADMM needs --admm on both operators"],
  NO_LOOK_AHEAD: [
    status.UNIMPLEMENTED,
    "is too old for --look-ahead. Upgrade it, or run without that setting",
  ],
  NO_LIVE_RUNS: [status.UNIMPLEMENTED, "is too old for live runs. Upgrade it, or start an ordinary run"],
  NO_APPROVAL_IN_ADMM: [
    status.UNIMPLEMENTED,
    "has its staff approve each message, which ADMM has too many of. Choose another method",
  ],
  NOT_READY: [status.FAILED_PRECONDITION, "has not been declared ready for this day"],
  APPROVAL_PENDING: [status.UNAVAILABLE, "holds a message until its staff approve it"],
  REJECTED: [status.FAILED_PRECONDITION, "did not send a message, because its staff rejected it"],
  NO_N_1: [status.UNIMPLEMENTED, "is too old for --n-1. Upgrade it, or run without that setting"],
  // A peer that does not know these four takes their status for `NOT_OFFERED`, and does not try again.
  METHOD_REFUSED: [status.UNIMPLEMENTED, "has a policy against this method. Choose another"],
  VARIANT_REFUSED: [status.UNIMPLEMENTED, "has a policy against this variant. Choose another, or none"],
  TOO_MANY_ROUNDS: [
    status.UNIMPLEMENTED,
    "has a policy against so many rounds. Lower --rounds, or --max-iterations for ADMM",
  ],
  TOO_MANY_RUNS: [
    status.UNIMPLEMENTED,
    "has scheduled this day as often as its policy allows. Ask its staff to allow more",
  ],
  SOLVE_FAILED: [status.ABORTED, "found no schedule"],
  SOLVER_CRASHED: [status.RESOURCE_EXHAUSTED, "lost its solver to a crash or to lack of memory"],
  UNAVAILABLE: [status.UNAVAILABLE, "cannot be reached. Check its address, and that both sides trust one CA"],
  // A peer that does not know a code goes by its status, and tries again on this one.
  DISK_FULL: [status.UNAVAILABLE, "cannot write to its store, because its disk is full"],
  CERTIFICATE_EXPIRED: [status.UNAVAILABLE, "has a certificate that has expired. It must renew its keys"],
  DEADLINE: [status.DEADLINE_EXCEEDED, "did not answer before the deadline"],
  CANCELLED: [status.CANCELLED, "was told to stop"],
  INTERNAL: [status.INTERNAL, "failed unexpectedly. Its own log has the cause"],
} as const;

export type FaultCode = keyof typeof FAULTS;

/** A failed call. Only `origin` and `code` cross the wire; `cause` stays where it arose. */
export class Fault extends Error {
  override readonly name = "Fault";

  constructor(
    readonly code: FaultCode,
    cause?: unknown,
    /** The service at fault. Left out, it is this one. */
    readonly origin?: Role,
  ) {
    super(`The ${origin?.toUpperCase() ?? "service"} ${FAULTS[code][1]} (${code}).`, {
      cause: typeof cause === "string" ? new Error(cause) : cause,
    });
  }

  static from(error: unknown): Fault {
    if (error instanceof Fault) return error;
    if (error instanceof DiskFull) return new Fault("DISK_FULL", error);
    if (error instanceof InputError) return new Fault("BAD_CASE", error);
    return new Fault(error instanceof SolveError ? "SOLVE_FAILED" : "INTERNAL", error);
  }

  /** Reads a role and a code, such as `gno:BAD_CASE`. */
  static fromDetails(details: string): Fault | undefined {
    const [origin, code] = details.split(":");
    const role = ROLES.find((known) => known === origin);
    return role && Object.hasOwn(FAULTS, code) ? new Fault(code as FaultCode, undefined, role) : undefined;
  }

  /** Reads a failed call to `peer`. Text that is not one of our codes is kept as the private cause only. */
  static fromWire(error: ServiceError, peer: Role): Fault {
    const coded = Fault.fromDetails(error.details);
    if (coded) return coded;
    if (error.code === status.DEADLINE_EXCEEDED) return new Fault("DEADLINE", error, peer);
    if (error.code === status.UNIMPLEMENTED) return new Fault("NOT_OFFERED", error, peer);
    if (error.code === status.RESOURCE_EXHAUSTED) return new Fault("INVALID_MESSAGE", error, peer);
    const expired = /certificate has expired|CERT_HAS_EXPIRED/.test(error.details);
    return new Fault(expired ? "CERTIFICATE_EXPIRED" : "UNAVAILABLE", error, peer);
  }

  toWire(self: Role): { code: status; details: string } {
    return { code: FAULTS[this.code][0], details: `${this.origin ?? self}:${this.code}` };
  }
}
