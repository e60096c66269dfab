import { refuse } from "../../../lib/errors.js";
import type { Entry, Struct } from "../matlab/struct.js";
import type { Notes } from "../notes.js";

const ENDS = "id fr_junction to_junction";
const WITHDRAWAL = "id junction_id withdrawal_min withdrawal_max withdrawal_nominal is_dispatchable status";

/** Each table's required columns, then the optional ones that matter here, in the format's order. */
const LAYOUTS = {
  junction: ["id p_min p_max p_nominal junction_type status", ""],
  pipe: [`${ENDS} diameter length friction_factor p_min p_max status`, "is_bidirectional"],
  compressor: [
    `${ENDS} c_ratio_min c_ratio_max power_max flow_min flow_max inlet_p_min inlet_p_max outlet_p_min outlet_p_max status`,
    "operating_cost directionality",
  ],
  short_pipe: [`${ENDS} status`, "is_bidirectional"],
  resistor: [`${ENDS} drag diameter status`, "is_bidirectional"],
  loss_resistor: [`${ENDS} p_loss status`, "is_bidirectional"],
  regulator: [`${ENDS} reduction_factor_min reduction_factor_max flow_min flow_max status`, ""],
  valve: [`${ENDS} status`, ""],
  receipt: [
    "id junction_id injection_min injection_max injection_nominal is_dispatchable status",
    "offer_price",
  ],
  delivery: [WITHDRAWAL, "bid_price"],
  transfer: [WITHDRAWAL, "bid_price offer_price"],
  storage: [
    "id junction_id well_diameter well_depth well_friction_factor reservoir_p_max base_gas_capacity total_field_capacity initial_field_capacity_percent reduction_factor_max c_ratio_max status",
    "flow_injection_rate_min flow_injection_rate_max flow_withdrawal_rate_min flow_withdrawal_rate_max",
  ],
};

export type TableName = keyof typeof LAYOUTS;

const MARK = "%column_names%";

const words = (text: string) => text.split(/[\s,%]+/).filter(Boolean);

/**
 * A table's rows, with the columns of its extension table (`NAME_data`) joined to them. An extension of the wrong
 * length is refused only once one of its columns is asked for.
 */
export function readTable(mgc: Struct, name: TableName, notes?: Notes): Entry[] {
  const rows = mgc.table(name, columnsOf(mgc, name));
  const extension = mgc.field(`${name}_data`);
  if (!extension?.rows.length) return rows;

  const at = { file: mgc.file, row: extension.line };
  if (!extension.comment.startsWith(MARK)) {
    refuse(at, `The columns of ${name}_data have no names.`, `Put a ${MARK} line above it.`);
  }
  const columns = words(extension.comment.slice(MARK.length));
  if (extension.rows.length !== rows.length) {
    const fact = `${name}_data has ${extension.rows.length} rows, and ${name} has ${rows.length}`;
    const unmatched = {
      columns: new Set(columns),
      refuse: (column: string) => refuse({ ...at, column }, `${fact}.`, "Give both the same rows."),
    };
    for (const row of rows) row.unmatched = unmatched;
    notes?.ignored(`${fact}. The model uses none of its columns, so it is left out.`);
    return rows;
  }
  const extras = mgc.table(`${name}_data`, columns);
  for (const [index, extra] of extras.entries()) {
    for (const [column, value] of extra.values) rows[index].values.set(column, value);
  }
  return rows;
}

export function isRequired(table: TableName, column: string): boolean {
  return words(LAYOUTS[table][0]).includes(column);
}

/**
 * The format also lets a plain comment name the columns. Many such comments are loosely written, so one
 * counts only if it starts with `id`, and either is complete or moves a required column.
 */
function columnsOf(mgc: Struct, name: TableName): string[] {
  const field = mgc.field(name);
  const comment = field?.comment ?? "";
  if (comment.startsWith(MARK)) return words(comment.slice(MARK.length));
  const [required, optional] = LAYOUTS[name].map(words);
  const standard = [...required, ...optional];
  const named = words(comment);
  if (named[0] !== "id") return standard;
  const complete =
    required.every((column) => named.includes(column)) &&
    named.length >= (field?.rows[0]?.values.length ?? 0);
  const moved = named.some((column, i) => required.includes(column) && column !== required[i]);
  return complete || moved ? named : standard;
}
