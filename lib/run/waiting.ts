/** Why a run may wait, and what each reason tells a person. */
export const WAIT_REASONS = {
  unreachable: "it does not answer",
  "disk-full": "its disk is full",
  "certificate-expired": "its certificate has expired",
  "not-ready": "its staff have not declared the next day ready",
  approval: "its staff have a message to approve",
  redo: "the other operator asks to redo the latest day",
} as const;

export type WaitReason = keyof typeof WAIT_REASONS;

/** One service that a run is waiting for. The run's state stays `running`, and it goes on by itself. */
export interface Wait {
  party: "gno" | "eno" | "orchestrator";
  reason: WaitReason;
  /** ISO 8601. */
  since: string;
}

/** `time` words the moment for the reader. */
export function describeWait(
  { party, reason, since }: Omit<Wait, "since"> & Partial<Wait>,
  time = since,
): string {
  const name = party === "orchestrator" ? party : party.toUpperCase();
  return `Waiting for the ${name}${time ? ` since ${time}` : ""}: ${WAIT_REASONS[reason] ?? reason}.`;
}
