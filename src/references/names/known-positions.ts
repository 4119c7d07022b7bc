/**
 * The places where a string is known to name a module, by what the name is used for. Users add their own with the
 * `string-positions` setting, in the same notation:
 *
 *     mock.patch(0, target)   an argument of a call, by position or keyword; `*` is every positional one.
 *                             The callee matches by the end of its full name, through the file's imports.
 *     *(match)                that keyword of any call
 *     INSTALLED_APPS          the value of a variable or attribute of that name; in capitals, of a keyword or key too
 *     [BACKEND]               the value under that key of a dictionary
 *
 * A list, tuple or set in such a place counts for each of its items. So does any string whose value flows there.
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
    ...["namedClass", "namedObject"].map((name) => `twisted.python.reflect.${name}(0)`),
    ...["imp.find_module(0)", "zope.dottedname.resolve.resolve(0)", "scrapy.utils.misc.load_object(0)"],
    ...["tornado.util.import_object(0)", "traitlets.import_item(0)", "importstring.import_item(0)"],
    ...["importutils.import_class(0)", "importutils.import_object(0)", "importutils.try_import(0)"],
    ...["hydra.utils.get_class(0)", "hydra.utils.get_method(0)", "lazy_loader.load(0)", "lazy_import.lazy_module(0)"],
    ...[
      "uvicorn.importer.import_from_string(0)",
      "sphinx.util.import_object(0)",
      "celery.utils.imports.instantiate(0)",
    ],
  ],
  /** The package from which a relative name counts. */
  anchor: [
    "import_module(1, package)",
    "importlib.util.find_spec(1, package)",
    "importlib.util.resolve_name(1, package)",
    "symbol_by_name(package)",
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
    ...[
      "MonkeyPatch.setattr(0, target)",
      "testfixtures.replace(0)",
      "testfixtures.Replace(0)",
      "fixtures.MockPatch(0)",
    ],
    ...["fixtures.MonkeyPatch(0)", "asynctest.patch(0, target)", "fudge.patch(*)"],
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
    ...["assertNoLogs(0, logger)", "get_logger(0, name)", "testfixtures.LogCapture(0)", "logging.Filter(0, name)"],
    ...["logging.LogRecord(0, name)", "loguru.logger.disable(0)", "loguru.logger.enable(0)"],
  ],
  name: [
    "pytest_plugins",
    "__lazy_modules__",
    ...["__module__", "[__module__]", "[__name__]", "[__package__]", "__package__", "types.ModuleType(0)"],
    ...["pytest.register_assert_rewrite(*)", "pkgutil.walk_packages(1, prefix)", "pkgutil.iter_modules(1, prefix)"],
    ...["importlib.util.spec_from_file_location(0, name)", "multiprocessing.set_forkserver_preload(0)"],
    ...["unittest.main(0, module)", "warnings.warn_explicit(module)", "importlib.metadata.EntryPoint(1, value)"],
    ...["setup_extension(0)", "config.include(0)", "config.scan(0)", "load_extension(0)", "[_target_]"],
    ...["PyInstaller.utils.hooks.collect_submodules(0)", "hiddenimports", "Analysis(hiddenimports)"],
    "*(__module__, __package__)",
    "ast.ImportFrom(0, module)",
    "DocTestSuite(0, module)",
    "loadTestsFromName(0)",
    "loadTestsFromNames(0)",
    "uvicorn.run(0, app)",
    "config.from_object(0)",
    // Django
    ...["urls.include(0, arg)", "urls.defaults.include(0)", "urls.reverse(urlconf)", "urls.resolve(urlconf)"],
    ...["INSTALLED_APPS", "MIDDLEWARE", "MIDDLEWARE_CLASSES", "ROOT_URLCONF", "WSGI_APPLICATION", "ASGI_APPLICATION"],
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
    ...["apps.is_installed(0)", "isolate_apps(*)", "available_apps", "apps.set_available_apps(0)", "urlconf"],
    ...["apps.set_installed_apps(0)", "AppConfig.create(0)", "mark.urls(0)"],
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
    ...[
      "nitpick_ignore",
      "intersphinx_aliases",
      "autodoc_type_aliases",
      "ITEM_PROCESSOR",
      "EXTENSIONS",
      "SIMPLE_JWT",
      "GRAPHENE",
    ],
  ],
  /** A regular expression that is matched with the names of modules. */
  pattern: ["warnings.filterwarnings(3, module)"],
  /** Python that is run. */
  code: [
    ...["exec(0)", "eval(0)", "six.exec_(0)", "timeit.timeit(0, 1, stmt, setup)", "timeit.repeat(0, 1, stmt, setup)"],
    ...["timeit.Timer(0, 1, stmt, setup)", "cProfile.run(0)", "makepyfile(*)", "makeconftest(0)", "ast.parse(0)"],
  ],
  command: [
    ...["run", "call", "check_call", "check_output", "Popen", "getoutput"].map((name) => `subprocess.${name}(0, args)`),
    ...["os.system(0)", "os.popen(0)", "pexpect.spawn(0)", "session.run(*)"],
  ],
  /** A test expects to find it within some text. */
  expected: [
    ...["*(match)", "assertIn(0)", "assertNotIn(0)", "assertRegex(1)", "assertRaisesRegex(1)", "assertWarnsRegex(1)"],
    ...[
      "assertRaisesMessage(1)",
      "assertWarnsMessage(1)",
      "assertRaisesRegexp(1)",
      "fnmatch_lines(0)",
      "excinfo.match(0)",
    ],
  ],
  /** A person reads it. */
  shown: [
    ...["print(*)", "warnings.warn(0)", "click.echo(0)", "sys.stdout.write(0)", "sys.stderr.write(0)", "sys.exit(0)"],
    ...["log", "logger", "logging", "LOG", "LOGGER"].flatMap((owner) =>
      ["debug", "info", "warning", "error", "exception", "critical"].map((level) => `${owner}.${level}(*)`),
    ),
  ],
  /** A name under which a project is installed or known, which stays when its package moves. */
  distribution: [
    ...["version", "distribution", "metadata", "requires", "files"].flatMap((name) => [
      `importlib.metadata.${name}(0, distribution_name)`,
      `importlib_metadata.${name}(0, distribution_name)`,
    ]),
    ...["pkg_resources.get_distribution(0)", "pkg_resources.require(0)", "version_option(package_name)"],
    ...[
      "entry_points(group)",
      "iter_entry_points(0, group)",
      "load_setuptools_entrypoints(0)",
      "ExtensionManager(0, namespace)",
    ],
    ...["translation", "bindtextdomain", "textdomain", "install"].map((name) => `gettext.${name}(0, domain)`),
    ...["cache", "config", "data", "log", "state"].flatMap((kind) => [`user_${kind}_dir(0)`, `user_${kind}_path(0)`]),
    ...["PlatformDirs(0)", "AppDirs(0)", "click.get_app_dir(0)", "ArgumentParser(prog)"],
  ],
  /** Often spelled like a module and never one, so it stays even under `--strings all`. */
  label: [
    ...["load_entry_point(1)", "DriverManager(0)", "*(group, namespace)"],
    ...["*(id, ids, label, app_label, endpoint, reason, title, help, description, prog, verbose_name, related_name)"],
    ...[
      "[id]",
      "[label]",
      "__all__",
      "AUTH_USER_MODEL",
      "SILENCED_SYSTEM_CHECKS",
      "getattr(1)",
      "hasattr(1)",
      "setattr(1)",
    ],
    ...[
      "url_for(0)",
      "reverse(0, viewname)",
      "reverse_lazy(0)",
      "redirect(0)",
      "has_perm(0)",
      "permission_required(0)",
    ],
    ...["ForeignKey(0, to)", "OneToOneField(0, to)", "ManyToManyField(0, to, through)", "get_model(*)", "signal(0)"],
    ...["statsd", "stats", "metrics"].flatMap((owner) =>
      ["incr", "increment", "decr", "gauge", "timing", "timer", "histogram"].map((name) => `${owner}.${name}(0)`),
    ),
    ...["environ", "env", "META"].flatMap((owner) => ["get", "setdefault", "pop"].map((name) => `${owner}.${name}(0)`)),
    ...["start_span(0)", "start_as_current_span(0)", "tracer.trace(0)", "sys.audit(0)", "contextvars.ContextVar(0)"],
    // Files
    ...[
      "open(0, file)",
      "pathlib.Path(*)",
      "joinpath(*)",
      "os.path.join(*)",
      "os.path.exists(0)",
      "sqlite3.connect(0)",
    ],
    ...["FileHandler(0)", "RotatingFileHandler(0)", "*(filename)"],
    // A Celery task keeps its name when its module moves.
    ...["send_task(0, name)", "celery.signature(0)", "[task]", "task(name)", "shared_task(name)"],
  ],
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
