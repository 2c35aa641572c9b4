// Prints the study, with the package loaded by "require" or by "import".
const { pooled, study } = require("./study.cjs");

const load = process.argv[2] === "require" ? (entry) => require(entry) : (entry) => import(entry);

async function main() {
  const oneCopy = require("akme").AkmeError === (await import("akme")).AkmeError;
  console.log(JSON.stringify({ study: await study(load), pooled: await pooled(load), oneCopy }));
}
main();
