import { existsSync } from "node:fs";
import { InputError } from "../errors.js";
import { ROLES, type Role } from "../identity/identity.js";
import { storeFile } from "../store/store.js";

/** The roles whose stores a folder holds. */
export function rolesIn(folder: string): Role[] {
  return ROLES.filter((role) => existsSync(storeFile(folder, role)));
}

export function demandRolesIn(folder: string): Role[] {
  const roles = rolesIn(folder);
  if (roles.length > 0) return roles;
  throw new InputError(
    `${folder} has no gno.sqlite, eno.sqlite or orchestrator.sqlite. Name a service's data folder, or a backup of one.`,
  );
}
