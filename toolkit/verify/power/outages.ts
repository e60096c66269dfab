import { firstFew } from "../../../lib/words.js";
import type { Line, PowerCase } from "../../../services/eno/case/types.js";
import { MEGAWATTS } from "../tolerances.js";
import { loopResponses } from "./loop-factors.js";
import type { PowerPeriod } from "./period.js";

interface Loaded {
  part: Line;
  flow: number;
}

/** Tries the loss of each line on the flows of one period after another. */
export class LineOutages {
  private readonly listed: Set<string>;
  private readonly skipped = new Set<string>();
  private last?: { grid: string; responses: ReturnType<typeof loopResponses> };

  constructor({ lines, contingencies }: PowerCase) {
    this.listed = new Set((contingencies?.length ? contingencies : lines).map(({ id }) => id));
  }

  /** For each line in service that has an emergency limit: the outage that loads it most, and its flow `after` that. */
  worst<Row extends Loaded>(all: Row[]): { row: Row; lost: string; after: number; limit: number }[] {
    const rows = all.filter(({ part }) => !part.out);
    const responses = this.responsesOf(rows.map(({ part }) => part));
    const outages = rows.flatMap(({ part: { id }, flow }, line) => {
      if (!this.listed.has(id)) return [];
      const own = responses[line];
      if (!own) this.skipped.add(id);
      return own ? { id, line, angle: -flow / own[line] } : [];
    });
    return rows.flatMap((row, k) => {
      const limit = row.part.emergencyLimit ?? row.part.limit;
      if (limit === Infinity) return [];
      const response = responses[k];
      let lost: string | undefined;
      let after = -1;
      for (const { id, line, angle } of outages) {
        const flow = Math.abs(row.flow + (response ? angle * response[line] : 0));
        if (line === k || flow <= after) continue;
        lost = id;
        after = flow;
        if (Number.isNaN(flow)) break;
      }
      return lost === undefined ? [] : { row, lost, after, limit };
    });
  }

  check({ lines }: PowerPeriod): void {
    for (const { row, lost, after, limit } of this.worst(lines)) {
      row.audit.atMost("n-1", `The flow after the loss of line ${lost}`, after, limit, MEGAWATTS);
    }
  }

  notes(): string[] {
    if (this.skipped.size === 0) return [];
    return [
      `N-1 was not checked for the lines whose loss would split an island: ${firstFew([...this.skipped], ", ")}.`,
    ];
  }

  private responsesOf(lines: Line[]) {
    const grid = JSON.stringify(lines.map(({ id, reactance }) => [id, reactance]));
    if (this.last?.grid !== grid) this.last = { grid, responses: loopResponses(lines) };
    return this.last.responses;
  }
}
