import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { SITE } from "../frameworks/site.js";
import { pkgtree, runOnce } from "../measure.js";
import { table, verdict } from "../report.js";
import { frameworkPython, progress, scratch } from "../workspace.js";

export const title = "Django and Celery";

const OBSERVER = fileURLToPath(new URL("../frameworks/observe.py", import.meta.url));
const moves = (...each) => each.flatMap((move) => ["--move", move]);

const SCENARIOS = {
  "both apps are renamed": moves("blog=news", "shop=apps.store"),
  "everything is gathered": ["--into", "site1"],
  "the apps swap names": moves("blog=shop", "shop=blog"),
  "models move inside their app": moves("blog.models=blog.domain.entities", "shop.cart=shop.basket"),
  "models leave their app": moves("blog.models=domain.posts", "blog.fields=domain.fields"),
  "models go to another app": moves("shop.models.carts=blog.carts"),
  "migrations leave their app": moves("blog.migrations=history.blog", "shop=store"),
  "all that is found by its place leaves": moves(
    "blog.admin=office.blog",
    "blog.apps=blog.setup",
    "blog.management=tools",
    "blog.templatetags.shout=blog.text",
    "blog.tasks=jobs.blog",
    "shop.tasks=shop.tasks2.stock",
  ),
  "single tasks and models move": moves(
    "blog.tasks:digest=jobs.mail:send",
    "shop.tasks:restock=shop.stock",
    "blog.models:Draft=drafts",
    "blog.models:Author=blog.people",
  ),
  "with shims": [...moves("blog.models=domain.posts", "blog.tasks=jobs.blog", "shop=store"), "--shims"],
};

const python = (folder, ...args) => runOnce({ command: [frameworkPython(), "-B", ...args], folder }).output;

function buildSite() {
  const folder = scratch("site");
  for (const [path, text] of Object.entries(SITE)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  python(folder, "manage.py", "makemigrations", "blog", "shop");
  return folder;
}

function observed(folder) {
  try {
    return python(folder, OBSERVER);
  } catch (error) {
    return error.message;
  }
}

export function run() {
  const site = buildSite();
  const before = python(site, OBSERVER);
  const rows = Object.entries(SCENARIOS).map(([name, flags]) => {
    const folder = scratch("migrated", site);
    const { needsALook: notes } = JSON.parse(runOnce(pkgtree(folder, "migrate", ...flags, "--write", "--json")).output);
    const after = observed(folder);
    if (after !== before)
      progress(
        `${name}:\n${after
          .split("\n")
          .filter((line) => !before.includes(line))
          .join("\n")}`,
      );
    for (const { file, line, message } of notes) progress(`${name}: ${file}:${line}: ${message}`);
    return [name, notes.length, verdict(after === before)];
  });
  return table(["Migration", "Notes", "Django and Celery see the same"], rows);
}
