/** How long a trial CA lasts. */
export const AUTHORITY_DAYS = 3650;

/** How long a service's certificate lasts unless the user says otherwise. */
export const DEFAULT_DAYS = 365;
