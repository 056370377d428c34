/** Scripts, styles and fonts, with the licenses of their packages. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { escapeText, formatElement } from "../../../lib/display/markup.ts";
import { addScripts } from "./bundle.ts";
import { type Files, listSources, readSource } from "./files.ts";
import { addPage } from "./layout.ts";
import { FONTS, KATEX_DIRECTORY } from "./packages.ts";

function formatNotice(title: string, licenseText: string): string {
  return formatElement(
    "details",
    {},
    formatElement("summary", {}, escapeText(title)) +
      formatElement("pre", {}, escapeText(licenseText)),
  );
}

function formatPackageNotice(directory: string): string {
  const readFile = (name: string): string => readFileSync(join(directory, name), "utf8");
  const { name, version, license } = JSON.parse(readFile("package.json"));
  const licenseFiles = readdirSync(directory).filter((file) =>
    /^(licen[cs]e|notice|copying)/i.test(file)
  );
  if (licenseFiles.length === 0) {
    throw new Error(`${name} has no license file, so it cannot be shipped`);
  }
  return formatNotice(`${name} ${version} (${license})`, licenseFiles.map(readFile).join("\n"));
}

export async function addAssets(files: Files): Promise<void> {
  const bundledDirectories = await addScripts(files);
  const styles = listSources("scripts/site/styles", ".css").map(readSource);
  files.set("assets/site.css", styles.join("\n"));
  files.set("assets/icon.svg", readSource("scripts/site/styles/icon.svg"));
  for (const { directory, file } of FONTS) {
    files.set(`assets/fonts/${file}`, readFileSync(join(directory, "files", file)));
  }

  const mathStyles = readFileSync(join(KATEX_DIRECTORY, "dist/katex.min.css"), "utf8")
    .replace(/,url\([^)]*\.(woff|ttf)\) format\("\w+"\)/g, "");
  files.set("assets/math.css", mathStyles);
  for (const font of mathStyles.match(/fonts\/[\w-]+\.woff2/g) ?? []) {
    files.set(`assets/${font}`, readFileSync(join(KATEX_DIRECTORY, "dist", font)));
  }

  const directories = new Set([
    ...bundledDirectories,
    KATEX_DIRECTORY,
    ...FONTS.map(({ directory }) => directory),
  ]);
  addPage(files, {
    path: "licences.html",
    title: "Licences",
    body: "<h1>Licences</h1><p>This site is made of burstcodes and of the packages below it.</p>" +
      formatNotice("burstcodes (MIT)", readSource("LICENSE")) +
      Array.from(directories, formatPackageNotice).sort().join("\n"),
  });
}
