/** The names that MATPOWER's `idx_*` functions give to columns and codes. */

type Outputs = [name: string, value: number][];

/** Names for the values from `first` on. */
const from = (first: number, names: string): Outputs => names.split(" ").map((name, i) => [name, first + i]);

/** Each function's outputs in the order in which it returns them, which is not always that of the columns. */
export const INDEX_FUNCTIONS = new Map<string, Outputs>([
  [
    "idx_bus",
    [
      ...from(1, "PQ PV REF NONE"),
      ...from(1, "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN"),
      ...from(14, "LAM_P LAM_Q MU_VMAX MU_VMIN"),
    ],
  ],
  [
    "idx_brch",
    [
      ...from(1, "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS"),
      ...from(14, "PF QF PT QT MU_SF MU_ST"),
      ...from(12, "ANGMIN ANGMAX"),
      ...from(20, "MU_ANGMIN MU_ANGMAX"),
    ],
  ],
  [
    "idx_gen",
    [
      ...from(1, "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN"),
      ...from(22, "MU_PMAX MU_PMIN MU_QMAX MU_QMIN"),
      ...from(11, "PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF"),
    ],
  ],
  ["idx_cost", [...from(1, "PW_LINEAR POLYNOMIAL"), ...from(1, "MODEL STARTUP SHUTDOWN NCOST COST")]],
]);
