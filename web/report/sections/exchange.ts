import type { RunData } from "../../../lib/report/data.js";
import type { Summary } from "../../../lib/run/result.js";
import type { Method } from "../../../lib/run/settings.js";
import { counted } from "../../../lib/words.js";
import { box, type Child, choice, el, section } from "../../shared/dom.js";
import { bytes } from "../../shared/words.js";
import { plot } from "../chart.js";
import { verdictBadge } from "./header.js";

const CROSSED: Record<Exclude<Method, "joint">, string> = {
  co: "The gas operator sent each unit's hourly gas limit. The electricity operator sent each unit's hourly consumption.",
  do: "The electricity operator sent each unit's hourly nomination, and later its consumption. The gas operator sent what it granted.",
  shared:
    "The gas operator sent hourly limits on single units and on weighted sums of them. The electricity operator sent each unit's hourly consumption.",
  admm: "In each iteration, both operators sent each unit's hourly gas to the coordinator, and got back targets and prices.",
  "admm-async":
    "In each iteration, the operators took turns to send each unit's hourly gas through the coordinator, and got prices with it.",
};

export function exchangeSection({ method, exchanges, bytesExchanged }: Summary): Child {
  const title = "What crossed between the operators";
  if (method === "joint") {
    return section(
      title,
      el("p", {}, "Everything: one model held both networks. It is a yardstick, with no privacy."),
    );
  }
  if (exchanges === 0) return undefined;
  // Only the ENO counts the bytes.
  const sent = bytesExchanged > 0 ? ` and ${bytes(bytesExchanged)}` : "";
  const size = `That took ${counted(exchanges, "round trip")}${sent}.`;
  return section(title, el("p", {}, `${CROSSED[method]} ${size} No message held a network or a cost curve.`));
}

export function residuals({ days, method }: Summary): Child {
  const traced = days.filter(({ iterations }) => iterations?.length);
  if (traced.length === 0) return undefined;
  const holder = box("");
  const show = (index: number) => {
    const { day, iterations = [] } = traced[index];
    // A log axis has no place for 0.
    const traces = [
      { name: "Primal", values: iterations.map((step) => step.primalResidual || undefined) },
      { name: "Dual", values: iterations.map((step) => step.dualResidual || undefined) },
    ];
    const x = { name: "Iteration", labels: iterations.map(({ iteration }) => String(iteration)) };
    holder.replaceChildren(
      plot({ title: `Residuals of ${method}, day ${day}`, unit: "residual", x, traces, scale: "log" }),
    );
  };
  show(0);
  return box(
    "",
    holder,
    traced.length > 1 &&
      choice(
        "Day",
        traced.map(({ day }) => String(day)),
        show,
      ),
  );
}

export function verdictSection(run: RunData): Child {
  const [headline, ...details] = run.verdict?.lines ?? [
    "The verifier needs the case and an hourly schedule. Each operator can audit its own half with “gridpipe verify”.",
  ];
  return section(
    "The verifier's verdict",
    el("p", {}, verdictBadge(run), ` ${headline.replace(/^(Not p|P)assed: /, "")}`),
    details.length > 0 && el("pre", {}, details.join("\n")),
  );
}
