import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { build } from "esbuild";

/** Bundles a worker as Wrangler does: under its export conditions, and with a .wasm file as a module of its own. */
async function bundle(consumer, contents) {
  const { metafile } = await build({
    stdin: { contents, resolveDir: consumer.folder },
    absWorkingDir: consumer.folder,
    outfile: "workerd/worker.js",
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    loader: { ".wasm": "copy" },
    metafile: true,
  });
  const names = Object.keys(metafile.outputs).map((path) => path.slice("workerd/".length));
  return names.filter((name) => name.endsWith(".wasm"));
}

/** Serves a worker on the loopback, and returns the JSON that it answers to one request. */
export async function askWorkerd(binary, consumer, compatibilityDate, program) {
  const wasm = (await bundle(consumer, program)).map(
    (name) => `, (name = "${name}", wasm = embed "${name}")`,
  );
  consumer.write({
    "workerd/config.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")${wasm.join("")}],
          compatibilityDate = "${compatibilityDate}"))],
        sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  });
  const server = spawn(binary, ["serve", join(consumer.folder, "workerd/config.capnp"), "--control-fd=1"]);
  const closed = once(server, "close");
  let log = "";
  server.stderr.on("data", (text) => (log += text));
  try {
    for await (const line of createInterface({ input: server.stdout })) {
      const response = await fetch(`http://127.0.0.1:${JSON.parse(line).port}/`);
      if (response.ok) return await response.json();
      break;
    }
  } finally {
    server.kill("SIGKILL");
    await closed;
  }
  throw new Error(`workerd failed: ${log}`);
}
