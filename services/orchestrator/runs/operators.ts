import { ControlServiceService } from "../../../lib/generated/gridpipe/control/v1/control.js";
import { Peer, type Stub } from "../../../lib/rpc/client.js";
import type { Security } from "../../../lib/rpc/link.js";

export interface OperatorLink {
  peer: Peer;
  control: Stub<ControlServiceService>;
}

export type Operators = Record<"gno" | "eno", OperatorLink>;

export interface OperatorAddresses {
  gno: string;
  eno: string;
  security: Security;
  /** Seconds that one call may take. */
  deadline: number;
}

export function connectOperators({ security, deadline, ...addresses }: OperatorAddresses): Operators {
  const connect = (role: keyof Operators): OperatorLink => {
    const peer = new Peer({ role, address: addresses[role], security, deadline });
    return { peer, control: peer.stub(ControlServiceService) };
  };
  return { gno: connect("gno"), eno: connect("eno") };
}
