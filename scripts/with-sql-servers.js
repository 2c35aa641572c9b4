// Runs a command while PostgreSQL and a cluster of two ClickHouse servers listen on the loopback, with their data in a
// temporary folder. The command finds their ports and password in AKME_SQL_SERVERS. They are Debian's packages.
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

const HOST = "127.0.0.1";
const POSTGRES = "/usr/lib/postgresql";
const CLICKHOUSE = "/usr/sbin/clickhouse-server";
const START_SECONDS = 120;
const STOP_SECONDS = 30;

const postgres = (fs.existsSync(POSTGRES) ? fs.readdirSync(POSTGRES) : [])
  .sort((a, b) => b - a)
  .map((version) => join(POSTGRES, version, "bin"))
  .find((bin) => fs.existsSync(join(bin, "initdb")));
if (!postgres || !fs.existsSync(CLICKHOUSE)) {
  console.error("Install the servers first: apt-get install postgresql clickhouse-server clickhouse-client");
  process.exit(1);
}

const folder = fs.mkdtempSync(join(tmpdir(), "akme-sql-"));
const password = randomUUID();
const children = [];
const interrupt = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => interrupt.abort());

async function freePorts(count) {
  const probes = Array.from({ length: count }, () => createServer().listen(0, HOST));
  await Promise.all(probes.map((probe) => once(probe, "listening")));
  const ports = probes.map((probe) => probe.address().port);
  await Promise.all(probes.map((probe) => once(probe.close(), "close")));
  return ports;
}

function launch(program, args, options) {
  interrupt.signal.throwIfAborted();
  const child = spawn(program, args, options);
  const ended = new Promise((resolve) => child.on("exit", resolve).on("error", (error) => resolve(error)));
  children.push({ child, ended });
  return { child, ended };
}

/** Starts a server, and waits until `ping` succeeds. */
async function serve(name, program, args, options, ping) {
  const log = join(folder, `${name}.log`);
  const output = fs.openSync(log, "w");
  const { child } = launch(program, args, { ...options, stdio: ["ignore", output, output] });
  const deadline = Date.now() + 1000 * START_SECONDS;
  for (;;) {
    try {
      return await ping();
    } catch (cause) {
      if (child.exitCode !== null || child.signalCode !== null || Date.now() > deadline)
        throw new Error(`${name} did not start:\n${fs.readFileSync(log, "utf8")}`, { cause });
      await sleep(200, undefined, { signal: interrupt.signal });
    }
  }
}

function startPostgres(port) {
  const home = join(folder, "postgres");
  fs.mkdirSync(home, { mode: 0o700 });
  fs.writeFileSync(join(home, "password"), password);
  const options = { cwd: home };
  // PostgreSQL refuses to run as root.
  if (process.getuid() === 0) {
    [options.uid, options.gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "postgres"])));
    fs.chmodSync(folder, 0o711);
    for (const path of [home, join(home, "password")]) fs.chownSync(path, options.uid, options.gid);
  }
  const setup = "-D data -U akme -A scram-sha-256 --pwfile password -E UTF8 --no-locale --no-sync";
  execFileSync(join(postgres, "initdb"), setup.split(" "), options);
  const args = ["-D", "data", "-h", HOST, "-p", String(port), "-k", "", "-F"];
  return serve("postgres", join(postgres, "postgres"), args, options, async () => {
    const client = new pg.Client({ host: HOST, port, user: "akme", password, database: "postgres" });
    await client.connect();
    await client.end();
  });
}

function startClickhouse(name, { http, tcp }, shards) {
  const home = join(folder, name);
  fs.mkdirSync(home, { mode: 0o700 });
  const replica = (shard) =>
    `<shard><replica><host>${HOST}</host><port>${shard.tcp}</port><password>${password}</password></replica></shard>`;
  const config = `<yandex>
    <logger><level>warning</level><console>1</console></logger>
    <listen_host>${HOST}</listen_host><http_port>${http}</http_port><tcp_port>${tcp}</tcp_port>
    <path>${home}/</path><timezone>UTC</timezone><mark_cache_size>268435456</mark_cache_size>
    <remote_servers><pair>${shards.map(replica).join("")}</pair></remote_servers>
    <users_config>config.xml</users_config><profiles><default/></profiles><quotas><default/></quotas>
    <users><default>
      <password>${password}</password><networks><ip>${HOST}</ip></networks>
      <profile>default</profile><quota>default</quota>
    </default></users>
  </yandex>`;
  fs.writeFileSync(join(home, "config.xml"), config);
  return serve(name, CLICKHOUSE, [`--config-file=${home}/config.xml`], { cwd: home }, async () => {
    await (await fetch(`http://${HOST}:${http}/ping`, { signal: AbortSignal.timeout(5000) })).text();
  });
}

async function stop({ child, ended }) {
  // To PostgreSQL, SIGINT means not to wait for its clients.
  child.kill("SIGINT");
  const timer = setTimeout(() => child.kill("SIGKILL"), 1000 * STOP_SECONDS);
  await ended;
  clearTimeout(timer);
}

try {
  const ports = await freePorts(5);
  const shards = [1, 3].map((i) => ({ http: ports[i], tcp: ports[i + 1] }));
  await startPostgres(ports[0]);
  for (const [i, shard] of shards.entries()) await startClickhouse(`clickhouse-${i + 1}`, shard, shards);
  const servers = JSON.stringify({ host: HOST, password, postgres: ports[0], clickhouse: shards });
  const [program, ...args] = process.argv.slice(2);
  const { ended } = launch(program, args, {
    stdio: "inherit",
    env: { ...process.env, AKME_SQL_SERVERS: servers },
  });
  const outcome = await Promise.race([ended, once(interrupt.signal, "abort")]);
  if (outcome instanceof Error) throw outcome;
  process.exitCode = outcome === 0 ? 0 : 1;
} finally {
  await Promise.all(children.map(stop));
  fs.rmSync(folder, { recursive: true, force: true });
}
