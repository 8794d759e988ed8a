// Checks an OpenAPI description, and calls against it. Prints the faults.
import { readFileSync } from "node:fs";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020.js";

const { description, calls } = JSON.parse(readFileSync(process.argv[1]));
const validator = new Validator();
const { valid, errors } = await validator.validate(description);
const faults = valid ? [] : [errors];
const { paths } = validator.resolveRefs();
const ajv = new Ajv({ strict: false });
const check = (place, { content }, value) =>
  ajv.validate(content["application/json"].schema, value) || faults.push(`${place}: ${ajv.errorsText()}`);
const untried = new Set(Object.values(paths).flatMap(Object.values).filter((operation) => operation.responses));
for (const { method, path, body, status, reply } of calls) {
  const operation = paths[path.replace(/\/\d+/, "/{round}")][method.toLowerCase()];
  check(`${method} ${path} ${status}`, operation.responses[status < 300 ? status : "default"], reply);
  if (status < 300 && operation.requestBody) check(`${method} ${path}`, operation.requestBody, body);
  if (status < 300) untried.delete(operation);
}
console.log(JSON.stringify([...faults, ...[...untried].map(({ operationId }) => `${operationId} was not tried`)]));
