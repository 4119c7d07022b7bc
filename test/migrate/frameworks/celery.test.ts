import { expect, test } from "vitest";
import { plan } from "../support.js";

const APP = {
  "worker.py": 'from celery import Celery\napp = Celery()\napp.autodiscover_tasks(["shop"])\n',
  "shop/__init__.py": "",
};
const HEAD = "from celery import shared_task\nfrom worker import app\n";
const moved = (text, more = {}) => plan({ ...APP, ...more, "jobs.py": text }, ["jobs=shop.jobs"]);

test.each([
  ["@shared_task", '@shared_task(name="jobs.run")'],
  ["@app.task()", '@app.task(name="jobs.run")'],
  ["@app.task(bind=True)", '@app.task(bind=True, name="jobs.run")'],
  ["@app.task(\n    bind=True,  # why\n)", '@app.task(\n    bind=True,  # why\n    name="jobs.run",\n)'],
  ["@app.task(\n    rate=(1 + 2)\n)", '@app.task(\n    rate=(1 + 2), name="jobs.run"\n)'],
  ['@app.task(name="jobs.go")', '@app.task(name="jobs.go")'],
])("%j keeps the task's name", (before, after) => {
  const planned = moved(`${HEAD}${before}\ndef run(): pass\n`);
  expect([planned.text("shop/jobs.py"), planned.notes]).toEqual([`${HEAD}${after}\ndef run(): pass\n`, []]);
});

test("an app from a factory makes tasks, and another library's decorator does not", () => {
  const factory = { "web.py": "from celery import Celery\ndef make(): return Celery()\nqueue = make()\n" };
  expect(moved("from web import queue\n@queue.task\ndef run(): pass\n", factory).text("shop/jobs.py")).toContain(
    "name=",
  );
  const others =
    "from invoke import task\nfrom huey import Huey\nhuey = Huey()\n@task\ndef a(): pass\n@huey.task()\ndef b(): pass\n";
  expect(moved(others).text("shop/jobs.py")).toBe(others);
});

test("a name that may come from elsewhere is noted", () => {
  expect(moved(`${HEAD}@app.task(**OPTIONS)\ndef run(): pass\n`).notes).toEqual(["jobs.py:3 stored-name"]);
  const rule = { "names.py": "def gen_task_name(name, module): pass\n" };
  expect(moved(`${HEAD}@app.task\ndef run(): pass\n`, rule).notes).toEqual(["jobs.py:3 stored-name"]);
});

test.each(["known", "all"])("routes and schedules stay under --strings %s, and a patch follows", (strings) => {
  const files = {
    ...APP,
    "shop/tasks.py": `${HEAD}@app.task\ndef run(): pass\n`,
    "conf.py": 'task_routes = {"shop.tasks.run": "a", "shop.tasks.*": "b"}\nBEAT = {"x": {"task": "shop.tasks.run"}}\n',
    "beat.yml": "nightly:\n  task: shop.tasks.run\n",
    "test_it.py": 'from unittest.mock import patch\npatch("shop.tasks.run")\n',
  };
  const planned = plan(files, ["shop=store"], { strings });
  for (const file of ["conf.py", "beat.yml"]) expect(planned.text(file)).toBe(files[file]);
  expect(planned.text("test_it.py")).toContain('"store.tasks.run"');
  expect(planned.text("worker.py")).toContain('autodiscover_tasks(["store"])');
  expect(planned.notes).toEqual([]);
});

test("autodiscovery still finds tasks that leave their package", () => {
  const planned = plan({ ...APP, "shop/tasks.py": "" }, ["shop.tasks=jobs"]);
  expect([planned.text("worker.py"), planned.notes]).toEqual([
    `${APP["worker.py"]}app.autodiscover_tasks(["jobs"])\n`,
    [],
  ]);
});

test("a task that moves by itself keeps its name, and the others get none", () => {
  const tasks = `${HEAD}\n\n@app.task\ndef run():\n    pass\n\n\n@app.task\ndef stay():\n    pass\n`;
  const files = { ...APP, "shop/tasks.py": tasks, "conf.py": 'ROUTES = {"shop.tasks.run": "a"}\n' };
  const planned = plan(files, ["shop.tasks:run=shop.jobs:go"]);
  expect(planned.text("shop/jobs.py")).toContain('@app.task(name="shop.tasks.run")\ndef go():');
  expect(planned.text("shop/tasks.py")).not.toContain("name=");
  expect(planned.text("conf.py")).toBe(files["conf.py"]);
});
