import { el } from "../shared/dom.js";

/** A place for a failure's message. `attempt` shows the failure of its work there, and clears it on success. */
export function alertBox() {
  const element = el("p", { className: "notice", role: "alert", hidden: true });
  const attempt = async (work: () => Promise<unknown>): Promise<void> => {
    try {
      await work();
      element.hidden = true;
    } catch (error) {
      element.textContent = error instanceof Error ? error.message : String(error);
      element.hidden = false;
    }
  };
  return { element, attempt };
}
