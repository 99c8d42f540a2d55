import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { dump } from "js-yaml";
import { amount, binPath, report, sideBySide } from "./measure.js";
import { timeToAnswer } from "./servers.js";

const PATHS = 300;

export async function benchStart(scratch: string): Promise<void> {
  const spec = join(scratch, "large.yml");
  writeFileSync(spec, dump(largeSpec(), { noRefs: true }));
  const serve = [process.execPath, binPath("restapi"), "serve", spec, "--port", "0"];
  const { service, large } = await sideBySide(5, {
    service: () => timeToAnswer(["npm", "start", "--", "--port", "0"], "/timeofday/v1/time", 200),
    large: () => timeToAnswer(serve, `/things-${PATHS - 1}/1`, 501),
  });
  report("`npm start` to the first answer", amount(service, "ms"));
  report(`\`restapi serve\`, ${PATHS} paths, to the first answer`, amount(large, "ms"), {
    says: "under 2 s",
    holds: large < 2000,
  });
}

/** Two operations and a model of twelve properties for each path. The models form a ring. */
function largeSpec(): object {
  const model = (n: number) => ({ $ref: `#/definitions/Thing${n % PATHS}` });
  const each = (count: number, entry: (n: number) => [string, object]) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => entry(n)));
  const fields = each(10, (n) => [`field${n}`, { type: "string", maxLength: 50 + n }]);
  return {
    swagger: "2.0",
    info: { title: "Large", version: "1" },
    paths: each(PATHS, (n) => {
      const responses = { 200: { description: "The thing.", schema: model(n) } };
      const item = {
        parameters: [{ name: "id", in: "path", required: true, type: "integer" }],
        get: { responses },
        put: { parameters: [{ name: "thing", in: "body", schema: model(n) }], responses },
      };
      return [`/things-${n}/{id}`, item];
    }),
    definitions: each(PATHS, (n) => [
      `Thing${n}`,
      { properties: { ...fields, parent: model(n), next: model(n + 1) } },
    ]),
  };
}
