import { expect, test } from "vitest";
import { plan } from "../support.js";

const CONFIG = 'from django.apps import AppConfig\n\n\nclass BlogConfig(AppConfig):\n    name = "blog"  # ours\n';
const MODELS = "from django.db import models\n\n\n";
const BARE = {
  "settings.py": 'INSTALLED_APPS = ["blog", "shop"]\n',
  "blog/__init__.py": "",
  "blog/models.py": `${MODELS}class Post(models.Model):\n    pass\n`,
  "blog/migrations/__init__.py": "",
  "blog/migrations/0001_initial.py": "from django.db import migrations\n",
  "shop/__init__.py": "",
  "shop/static/site.css": "",
};
const SITE = { ...BARE, "blog/apps.py": CONFIG };
const created = ({ migration }) =>
  migration.changes.files.filter(({ kind }) => kind === "create").map(({ path }) => path);

test("a renamed app keeps its label, and one that only moves needs none", () => {
  const renamed = plan(SITE, ["blog=news"]);
  expect(renamed.text("news/apps.py")).toBe(`${CONFIG.replace('"blog"', '"news"')}    label = "blog"\n`);
  expect(renamed.notes).toEqual([]);
  expect(plan(SITE, [], { into: "site1" }).text("site1/blog/apps.py")).not.toContain("label");
  const labelled = plan({ ...SITE, "blog/apps.py": `${CONFIG}    label = "b"\n` }, ["blog=news"]);
  expect(labelled.text("news/apps.py").match(/label.*/g)).toEqual(['label = "b"']);
});

test("an app with no AppConfig gets one, which an old Django is told of", () => {
  const planned = plan(BARE, ["blog=my_news"]);
  expect(planned.text("my_news/apps.py")).toBe(
    'from django.apps import AppConfig\n\n\nclass MyNewsConfig(AppConfig):\n    name = "my_news"\n    label = "blog"\n',
  );
  const init = (requirement) =>
    plan({ ...BARE, "requirements.txt": requirement }, ["blog=news"]).text("news/__init__.py");
  for (const old of ["Django==1.11.29", "django>=2.2,<4", "Django<3.2"])
    expect(init(old)).toBe('default_app_config = "news.apps.NewsConfig"\n');
  for (const recent of ["Django==3.2", "django>=4.2", "pytest-django==2.9"]) expect(init(recent)).toBe("");
});

test.each([
  ["class A(models.Model):\n    pass\n", 'class A(models.Model):\n    class Meta:\n        app_label = "blog"\n'],
  ["class A(models.Model): pass\n", 'class A(models.Model):\n    class Meta:\n        app_label = "blog"\n'],
  [
    "class A(models.Model):\n  n = models.IntegerField()\n\n  def f(self): pass\n",
    '  n = models.IntegerField()\n\n  class Meta:\n    app_label = "blog"\n\n  def f(self)',
  ],
  [
    "class A(models.Model):\n    @property\n    def f(self): pass\n",
    '    class Meta:\n        app_label = "blog"\n\n    @property\n',
  ],
  [
    'class A(models.Model):\n    class Meta:\n        ordering = ["id"]\n',
    '        ordering = ["id"]\n        app_label = "blog"\n',
  ],
  [
    "class B(models.Model):\n    class Meta:\n        abstract = True\nclass A(B):\n    n = 1\n",
    'abstract = True\nclass A(B):\n    n = 1\n\n    class Meta(B.Meta):\n        app_label = "blog"\n',
  ],
  [
    "from trees import Node\nclass A(Node):\n    n = models.IntegerField()\n",
    '    class Meta(getattr(Node, "Meta", object)):\n',
  ],
])("a model that leaves its app says where it belongs: %j", (before, after) => {
  const planned = plan({ ...SITE, "blog/models.py": MODELS + before }, ["blog.models=shop.posts"]);
  expect(planned.text("shop/posts.py")).toContain(after);
  expect(planned.text("blog/apps.py")).toContain(
    "        from shop import posts\n\n        self.models_module = posts\n",
  );
  expect(planned.notes).toEqual([]);
});

test("models that stay in their app, and classes that are no models, stay as they are", () => {
  const inside = plan(SITE, ["blog.models=blog.data.models"]);
  expect(inside.text("blog/data/models.py")).toBe(SITE["blog/models.py"]);
  expect([created(inside).sort(), inside.notes]).toEqual([["blog/data/__init__.py"], []]);
  const others = `${MODELS}class Kind(models.TextChoices): pass\nclass F(models.Func):\n    output_field = models.TextField()\n`;
  expect(plan({ ...SITE, "blog/kinds.py": others }, ["blog.kinds=kinds"]).text("kinds.py")).toBe(others);
  expect(created(plan(SITE, ["blog/models.py=blog/models/__init__.py"]))).toEqual([]);
  expect(plan(SITE, ["blog.models=blog.models.posts"]).text("blog/models/__init__.py")).toContain("blog.models.posts");
});

test.each([
  ["", '\nMIGRATION_MODULES = {"blog": "history"}\n'],
  [
    'MIGRATION_MODULES = {\n    "auth": None,\n}\n',
    'MIGRATION_MODULES = {\n    "blog": "history",\n    "auth": None,\n}\n',
  ],
])("the settings name migrations that leave their app: %j", (before, after) => {
  const planned = plan({ ...SITE, "settings.py": SITE["settings.py"] + before }, ["blog.migrations=history"]);
  expect([planned.text("settings.py"), planned.notes]).toEqual([SITE["settings.py"] + after, []]);
});

test("what cannot be repaired is noted", () => {
  const { "settings.py": _, ...reusable } = SITE;
  expect(plan(reusable, ["blog.migrations=history"]).notes).toEqual(["blog/migrations/__init__.py:1 convention"]);
  expect(plan(SITE, ["blog/migrations/0001_initial.py=blog.migrations.first"]).notes).toEqual([
    "blog/migrations/0001_initial.py:1 stored-name",
  ]);
});

test.each([
  ["blog.templatetags=tags", "blog/templatetags/shout.py", "from tags.shout import register"],
  ["blog.management.commands.go=tools.go", "blog/management/commands/go.py", "from tools.go import Command"],
  ["blog.rules=policy", "blog/rules.py", "from policy import *"],
  ["blog.management=shop.management", undefined],
  ["blog.admin=shop.admin", undefined],
])("after %s, Django still finds what it sought by its place", (move, standIn, line) => {
  const parts = {
    "blog/admin.py": "",
    "blog/rules.py": "",
    "urls.py": 'autodiscover_modules("rules")\n',
    "blog/templatetags/__init__.py": "",
    "blog/templatetags/shout.py": "register = 1\n",
    "blog/management/commands/go.py": "class Command: pass\n",
  };
  const planned = plan({ ...SITE, ...parts }, [move]);
  expect(created(planned).filter((path) => !path.endsWith("__init__.py"))).toEqual(standIn ? [standIn] : []);
  if (standIn) expect(planned.text(standIn)).toContain(line);
  expect(planned.notes).toEqual([]);
});

test.each([
  [
    "blog.models=posts",
    { "requirements.txt": "django==3.0", "blog/__init__.py": 'default_app_config = "blog.apps.BlogConfig"\n' },
    "blog/apps.py",
    "self.models_module = posts",
  ],
  ["blog.apps=blog.setup", {}, "settings.py", '["blog.setup.BlogConfig", "shop"]'],
  [
    "blog.admin=office",
    {},
    "blog/apps.py",
    'super().ready()\n        if self.apps.is_installed("django.contrib.admin"):\n            import office',
  ],
  [
    "blog.admin=office",
    { "blog/apps.py": `${CONFIG}    def ready(self):\n        go()\n` },
    "blog/apps.py",
    "go()\n        if self",
  ],
  ["shop.admin=office", {}, "shop/apps.py", 'name = "shop"\n\n    def ready(self):'],
  ["blog.admin=office", { "shop/admin.py": "site.unregister(Post)\n" }, "blog/admin.py", "from office import *"],
  ["blog.models=posts", { "requirements.txt": "django==2.2" }, "blog/models.py", "from posts import *"],
  ["blog.apps=blog.setup", { "settings.py": "" }, "blog/apps.py", "from blog.setup import *"],
])("after %s, Django is told where it can be, and else a module stands in (%#)", (move, more, path, text) => {
  const planned = plan({ ...SITE, "blog/admin.py": "", "shop/admin.py": "", ...more }, [move]);
  expect([planned.text(path), planned.notes]).toEqual([expect.stringContaining(text), []]);
});

test("a model's label is no module, though one is spelled like it", () => {
  const files = {
    ...SITE,
    "blog/post.py": "",
    "first.json": '[{"model": "blog.post"}]\n',
    "use.py": 'KIND = "blog.post"\n',
  };
  const planned = plan(files, ["blog=news"], { strings: "all" });
  expect([planned.text("first.json"), planned.notes]).toEqual([files["first.json"], []]);
});

test("a model that moves by itself keeps its app, and a new name is noted", () => {
  expect(plan(SITE, ["blog.models:Post=posts"]).text("posts.py")).toContain('app_label = "blog"');
  expect(plan(SITE, ["blog.models:Post=blog.models:Entry"]).notes).toEqual(["blog/models.py:4 stored-name"]);
});
