import { background } from "./background.js";

export function startSpeedView(panel) {
  const button = panel.querySelector("button");
  const status = panel.querySelector("[role=status]");

  const request = background("race", ({ error, times, gap, backend }) => {
    button.ariaDisabled = "false";
    if (error) return void (status.textContent = error.message);
    panel.querySelector(".lanes").hidden = false;
    times.forEach((time, lane) => {
      panel.querySelectorAll(".bar")[lane].style.width = `${(100 * time) / Math.max(...times)}%`;
      panel.querySelectorAll(".time")[lane].textContent =
        `${time.toLocaleString("en", { maximumSignificantDigits: 3 })} ms`;
    });
    const runner =
      backend === "wasm" ? "WebAssembly" : "WebAssembly is not available here, so akme's own JavaScript";
    status.textContent = `${runner} ran ${Number((times[0] / times[1]).toPrecision(3))} times as fast. The means agree to ${gap.toExponential(0)}.`;
  });

  button.addEventListener("click", () => {
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    status.textContent = "Running. Plain JavaScript needs a few seconds…";
    request({});
  });
  return {};
}
