// A project outside the checkout that has installed akme, as a user's would.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** `from` is "tarball", or "git" for the checkout's last commit. AKME_TARBALL names a tarball already packed. */
export function createConsumer(from) {
  const folder = mkdtempSync(join(tmpdir(), "akme-consumer-"));
  // npm passes its own settings down to scripts, and some would tie the install to the checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
    ),
  );
  const run = (command, args, cwd = folder) =>
    execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  function write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(join(folder, name, ".."), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
  }

  function pack() {
    run("npm", ["pack", "--pack-destination", folder], ROOT);
    return join(folder, readdirSync(folder)[0]);
  }

  const source =
    from === "tarball" ? resolve(process.env.AKME_TARBALL ?? pack()) : `git+${pathToFileURL(ROOT)}`;
  write({ "package.json": JSON.stringify({ name: "consumer", private: true, type: "module" }) });
  run("npm", ["install", "--prefer-offline", source]);
  return { folder, source, run, write, remove: () => rmSync(folder, { recursive: true }) };
}
