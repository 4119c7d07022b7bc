/**
 * The places where a string is known to name a module, by what the name is used for. Users add their own with the
 * `string-positions` setting, in the same notation:
 *
 *     mock.patch(0, target)   an argument of a call, by position or keyword; `*` is every positional one.
 *                             The callee matches by the end of its full name, through the file's imports.
 *     INSTALLED_APPS          the value of a variable or attribute of that name
 *     [BACKEND]               the value under that key of a dictionary
 *
 * A list, tuple or set in such a place counts for each of its items.
 */
export const KNOWN_POSITIONS = {
  /** It is imported, so a name that is computed there is reported. */
  import: [
    "import_module(0, name)",
    "importlib.util.find_spec(0, name)",
    "importlib.find_loader(0, name)",
    ...["resolve_name", "find_loader", "get_loader"].map((name) => `pkgutil.${name}(0, name)`),
    "runpy.run_module(0, mod_name)",
    "pydoc.locate(0, path)",
    "import_string(0, dotted_path, import_name)",
    "import_fresh_module(0, name)",
    "symbol_by_name(0, name)",
    "pytest.importorskip(0, modname)",
    "twisted.python.reflect.namedAny(0)",
    "twisted.python.reflect.namedModule(0)",
    "twisted.python.reflect.requireModule(0)",
  ],
  /** Files are looked for in the folder of the module that it names. */
  resource: [
    "importlib.resources.files(0, package, anchor)",
    ...["read_text", "read_binary", "open_text", "open_binary", "path", "contents", "is_resource"].map(
      (name) => `importlib.resources.${name}(0, package)`,
    ),
    "importlib_resources.files(0, package, anchor)",
    "pkgutil.get_data(0, package)",
    ...["filename", "string", "stream", "listdir", "exists", "isdir"].map(
      (name) => `pkg_resources.resource_${name}(0)`,
    ),
    "jinja2.PackageLoader(0, package_name)",
    "flask.Flask(0, import_name)",
    "flask.Blueprint(1, import_name)",
  ],
  /** It returns the top package unless it is given a `fromlist`. */
  "dunder-import": ["__import__(0, name)"],
  /** The last component is an attribute that gets replaced. */
  patch: [
    ...["mock", "mocker", "class_mocker", "module_mocker", "session_mocker"].flatMap((owner) => [
      `${owner}.patch(0, target)`,
      `${owner}.patch.dict(0, in_dict)`,
      `${owner}.patch.multiple(0, target)`,
    ]),
    "monkeypatch.setattr(0, target)",
    "monkeypatch.delattr(0, target)",
  ],
  /** A key of `sys.modules`. Subscripts, `in` and `patch.dict` are recognised too. */
  "module-key": ["sys.modules.get(0)", "sys.modules.pop(0)", "sys.modules.setdefault(0)"],
  /** Known only if the module names its logger by `__name__`. */
  logger: [
    "getLogger(0, name)",
    "get_task_logger(0)",
    "assertLogs(0, logger)",
    "caplog.set_level(1, logger)",
    "caplog.at_level(1, logger)",
  ],
  name: [
    "pytest_plugins",
    "__module__",
    "DocTestSuite(0, module)",
    "loadTestsFromName(0)",
    "loadTestsFromNames(0)",
    "uvicorn.run(0, app)",
    "config.from_object(0)",
    // Django
    ...["urls.include(0, arg)", "urls.defaults.include(0)", "urls.reverse(urlconf)", "urls.resolve(urlconf)"],
    ...[
      "INSTALLED_APPS",
      "MIDDLEWARE",
      "MIDDLEWARE_CLASSES",
      "ROOT_URLCONF",
      "WSGI_APPLICATION",
      "ASGI_APPLICATION",
    ].flatMap((name) => [name, `override_settings(${name})`, `settings.configure(${name})`]),
    ...["LOCAL_APPS", "PROJECT_APPS", "AUTHENTICATION_BACKENDS", "PASSWORD_HASHERS", "DATABASE_ROUTERS", "TEST_RUNNER"],
    ...[
      "EMAIL_BACKEND",
      "SESSION_ENGINE",
      "SESSION_SERIALIZER",
      "MESSAGE_STORAGE",
      "CSRF_FAILURE_VIEW",
      "FORM_RENDERER",
    ],
    ...[
      "DEFAULT_FILE_STORAGE",
      "STATICFILES_STORAGE",
      "STATICFILES_FINDERS",
      "FILE_UPLOAD_HANDLERS",
      "FORMAT_MODULE_PATH",
    ],
    ...[
      "TEMPLATE_CONTEXT_PROCESSORS",
      "TEMPLATE_LOADERS",
      "LOGGING_CONFIG",
      "DEFAULT_AUTO_FIELD",
      "default_auto_field",
    ],
    ...["default_app_config", "handler400", "handler403", "handler404", "handler500"],
    ...["[DJANGO_SETTINGS_MODULE]", "[BACKEND]", "[ENGINE]", "[context_processors]"],
    // Celery
    ...["Celery(include, config_source, task_cls)", "autodiscover_tasks(0, packages)", "config_from_object(0, obj)"],
    ...["conf.update(imports, include)", "conf.imports", "conf.include", "CELERY_IMPORTS", "CELERY_INCLUDE"],
    // Scrapy
    ...["SPIDER_MODULES", "NEWSPIDER_MODULE"],
  ],
  /** Strings at any depth, mixed with other text: only a module followed by a name that it defines counts. */
  nested: [
    ...["TEMPLATES", "REST_FRAMEWORK", "AUTH_PASSWORD_VALIDATORS", "MIGRATION_MODULES", "LOGGING", "dictConfig(0)"],
    ...["ITEM_PIPELINES", "DOWNLOADER_MIDDLEWARES", "SPIDER_MIDDLEWARES", "[()]", "[class]"],
  ],
  /** Often spelled like a module and never one, so it stays even under `--strings all`. */
  label: ["entry_points(group)", "iter_entry_points(0, group)", "load_entry_point(1, group)", "setup(entry_points)"],
  /** A Celery task's name, which messages already in a queue still carry. */
  task: ["send_task(0, name)", "celery.signature(0)", "[task]"],
} as const satisfies Record<string, readonly string[]>;

export type Role = keyof typeof KNOWN_POSITIONS;

/** A file that has none of these is not searched for imports of computed names. */
export const IMPORTING_WORDS = [
  "import_module",
  "__import__",
  "import_string",
  "run_module",
  "resolve_name",
  "find_spec",
];
