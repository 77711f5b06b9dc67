const fs = require("node:fs");
const path = require("node:path");

const ROOT = path.join(__dirname, "../../..");

/** @param {string} name a path within the repository */
exports.read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");

/** The paths of the components that come with tlcv. */
exports.examples = () =>
  ["examples", "protocols", "faulty"].flatMap((folder) =>
    fs.readdirSync(path.join(ROOT, folder)).flatMap((name) => (name.endsWith(".yaml") ? [`${folder}/${name}`] : []))
  );
