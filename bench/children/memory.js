import { existsSync, readFileSync } from "node:fs";

/** This process's peak resident memory. On Linux, maxRSS would include that of the parent it was forked from. */
export function peakMegabytes() {
  const status = "/proc/self/status";
  const kibibytes = existsSync(status)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))[1]
    : process.resourceUsage().maxRSS;
  return (kibibytes * 1024) / 1e6;
}
