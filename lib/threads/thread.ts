import { workerData } from "piscina";
import { InputError, SolveError } from "../errors.js";

export interface Job {
  module: string;
  name: string;
  args: unknown[];
}

export type JobReply = { value: unknown } | { message: string; badInput: boolean };

await Promise.all((workerData as string[]).map((module) => import(module)));

export default async function work({ module, name, args }: Job): Promise<JobReply> {
  try {
    return { value: await (await import(module))[name](...args) };
  } catch (error) {
    if (error instanceof SolveError || error instanceof InputError) {
      return { message: error.message, badInput: error instanceof InputError };
    }
    // HiGHS's memory may be spoilt now. An uncaught error ends this thread, and the pool makes a new one.
    return new Promise(() =>
      setImmediate(() => {
        throw error;
      }),
    );
  }
}
