import { showReport } from "./report.js";

const main = document.querySelector("main");
const data = document.querySelector("#data")?.textContent;
if (main && data) showReport(main, JSON.parse(data));
