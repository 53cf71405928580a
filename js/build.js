/** Bundle the widgets into the Python package, with the licence of every package that ends up in them. */

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";

const outdir = "../src/ranktiers/_view/static";
const { metafile, outputFiles } = await build({
  entryPoints: ["src/explorer.tsx", "src/collector.tsx"],
  outdir,
  bundle: true,
  format: "esm",
  minify: true,
  target: "es2022",
  metafile: true,
  write: false,
});

mkdirSync(outdir, { recursive: true });
for (const [path, { inputs }] of Object.entries(metafile.outputs)) {
  const { text } = outputFiles.find((file) => basename(file.path) === basename(path));
  const packages = Object.keys(inputs).flatMap(
    (file) => file.match(/.*node_modules\/(?:@.+?\/)?[^/]+/) ?? [],
  );
  writeFileSync(join(outdir, basename(path)), [...new Set(packages)].map(notice).join("") + text);
}

/** A comment in the file itself goes wherever the code goes, saved pages included. */
function notice(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const text = files.map((file) => readFileSync(join(folder, file), "utf8").trim()).join("\n\n");
  if (!text) throw new Error(`${name} has no licence file to ship.`);
  if (/\*\/|<\/|<!--/.test(text)) throw new Error(`The licence of ${name} would break out of its comment.`);
  return `/*! This file includes ${name} ${version}, under this licence:\n\n${text}\n*/\n`;
}
