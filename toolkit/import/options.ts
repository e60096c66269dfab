export const DC_CONVENTIONS = ["matpower", "powermodels"] as const;

/** MATPOWER's short-term and emergency ratings. */
export const EMERGENCY_RATINGS = ["rateB", "rateC"] as const;

/** Per tonne: about 4 per MMBtu. */
export const DEFAULT_GAS_PRICE = 200;

export interface ImportOptions {
  out: string;
  force?: boolean;
  name?: string;
  dc?: (typeof DC_CONVENTIONS)[number];
  commit?: boolean;
  emergencyRating?: (typeof EMERGENCY_RATINGS)[number];
  flexibleSupply?: boolean;
  linepack?: boolean;
  gasStorage?: boolean;
  gasPrice?: number;
  scenario?: string;
  periodMinutes?: number | string;
  firstDay?: string;
  timeZone?: string;
  dayStart?: string;
}
