/** Where each service listens unless it is told otherwise. */
export const PORTS = {
  gno: { grpc: 50051, http: 8081 },
  eno: { grpc: 50052, http: 8082 },
  orchestrator: { http: 8080 },
} as const;
