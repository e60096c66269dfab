import * as z from "zod";
import type { Api } from "../../../lib/http/api.js";
import type { OperatorLink, Operators } from "../runs/operators.js";

const statusSchema = z.object({
  up: z.boolean(),
  disclose: z.string().optional(),
  admm: z.boolean().optional(),
  lookAhead: z.boolean().optional(),
  live: z.boolean().optional(),
  approval: z.boolean().optional(),
  n1: z.boolean().optional(),
});

async function statusOf({ control }: OperatorLink): Promise<z.output<typeof statusSchema>> {
  return control.describe({}, { signal: AbortSignal.timeout(5000) }).then(
    (description) => ({ up: true, ...description }),
    () => ({ up: false }),
  );
}

export function addOperatorRoute(api: Api, operators: Operators): void {
  const schema = {
    summary: "Whether each operator answers, what it discloses, and what it offers",
    response: { 200: z.object({ gno: statusSchema, eno: statusSchema }) },
  };
  api.get("/v1/operators", { schema }, async () => {
    const [gno, eno] = await Promise.all([statusOf(operators.gno), statusOf(operators.eno)]);
    return { gno, eno };
  });
}
