const words = (text) => text.split(" ");

/**
 * Published projects for the section `projects`. `test` holds pytest's arguments. `{package}` there is the package's
 * folder wherever it then is, and `{name}` in `env` its dotted name.
 */
export const PROJECTS = [
  {
    name: "dpaste",
    version: "3.5",
    package: "dpaste",
    needs: words(
      "django==3.2.25 pygments==2.11.2 django-staticinline==1.3.1 django-csp==3.7 dj_database_url==0.5.0 misaka docutils==0.21.2 jsx-lexer==0.0.8 pytest-django==4.5.2",
    ),
    env: { DJANGO_SETTINGS_MODULE: "{name}.settings.tests" },
    test: ["{package}", "-o", "addopts="],
  },
  {
    name: "ihatemoney",
    version: "6.1.5",
    package: "ihatemoney",
    needs: words(
      "blinker==1.8.2 cachetools==4.2.4 debts==0.5 email_validator==2.2.0 Flask-Babel==3.1.0 Flask-Cors==4.0.1 Flask-Limiter==2.9.2 Flask-Mail==0.9.1 Flask-Migrate==4.0.7 Flask-RESTful==0.3.10 Flask-SQLAlchemy==2.5.1 Flask-Talisman==1.1.0 Flask-WTF==1.2.1 Flask==2.2.5 Jinja2==3.1.4 Werkzeug==2.2.3 WTForms==3.0.1 itsdangerous==2.2.0 python-dateutil qrcode==7.4.2 requests SQLAlchemy-Continuum==1.4.2 SQLAlchemy==1.4.54 Flask-Testing limits==3.13.0 sqlalchemy-utils==0.41.2",
    ),
    test: ["{package}/tests", "--ignore", "{package}/tests/budget_test.py", "-k", "not Currency and not currenc"],
  },
  {
    name: "httpbin",
    version: "0.10.2",
    package: "httpbin",
    needs: words("flask==3.0.3 werkzeug==3.0.6 brotlicffi decorator flasgger six greenlet"),
    test: ["tests"],
  },
  {
    name: "pelican",
    version: "4.11.0",
    package: "pelican",
    needs: words(
      "blinker docutils==0.21.2 feedgenerator==2.1.0 jinja2==3.1.6 ordered-set pygments==2.18.0 python-dateutil rich==13.9.4 unidecode watchfiles markdown==3.7 typogrify beautifulsoup4 lxml tzdata",
    ),
    test: ["{package}/tests", "-o", "addopts="],
  },
  {
    name: "mkdocs",
    version: "1.6.1",
    package: "mkdocs",
    needs: words(
      "click==8.1.8 jinja2==3.1.6 markdown==3.7 pyyaml==6.0.2 watchdog==6.0.0 ghp-import pyyaml_env_tag==0.1 mergedeep pathspec mkdocs-get-deps babel==2.17.0",
    ),
    test: ["{package}/tests", "-o", "python_files=*tests.py", "--ignore", "{package}/tests/livereload_tests.py"],
  },
  {
    name: "cookiecutter",
    version: "2.6.0",
    package: "cookiecutter",
    needs: words(
      "binaryornot==0.4.4 jinja2==3.1.6 click==8.1.8 pyyaml==6.0.2 python-slugify==8.0.4 requests==2.32.4 arrow==1.3.0 rich==13.9.4 pytest-mock==3.14.1 freezegun==1.5.2",
    ),
    test: ["tests", "-o", "addopts="],
  },
  {
    name: "uvicorn",
    version: "0.35.0",
    package: "uvicorn",
    needs: words(
      "click==8.1.8 h11 httpx pytest-mock==3.14.1 anyio==4.9.0 pyyaml==6.0.2 python-dotenv httptools websockets==13.1 wsproto a2wsgi",
    ),
    test: [
      "tests/test_config.py",
      "tests/test_cli.py",
      "tests/importer",
      "tests/test_auto_detection.py",
      "tests/test_subprocess.py",
      "-o",
      "addopts=",
      "-W",
      "ignore",
    ],
  },
  {
    name: "pyramid",
    version: "2.0.2",
    package: "pyramid",
    needs: words(
      "hupper plaster plaster_pastedeploy translationstring venusian webob zope.deprecation==5.0 zope.interface==7.2 webtest zope.component==6.0 setuptools==80.9.0",
    ),
    test: ["tests"],
  },
  {
    name: "django-constance",
    version: "4.3.2",
    package: "constance",
    needs: words("django==5.2.5 pytest-django==4.11.1 redis"),
    env: { DJANGO_SETTINGS_MODULE: "tests.settings", PYTHONPATH: "." },
    test: ["tests"],
  },
  {
    name: "django-axes",
    version: "8.0.0",
    package: "axes",
    needs: words("django==5.2.5 pytest-django==4.11.1 django-ipware pytest-subtests"),
    env: { DJANGO_SETTINGS_MODULE: "tests.settings", PYTHONPATH: "." },
    test: ["tests", "-o", "addopts="],
  },
  {
    name: "djangorestframework_simplejwt",
    version: "5.5.0",
    package: "rest_framework_simplejwt",
    needs: words(
      "django==5.2.5 djangorestframework==3.16.1 pytest-django==4.11.1 pyjwt==2.9.0 cryptography freezegun==1.5.2 python-jose",
    ),
    test: ["tests", "-o", "addopts="],
  },
  {
    name: "apscheduler",
    version: "3.11.0",
    package: "apscheduler",
    needs: words("tzlocal==5.3.1 pytz==2025.2 pytest-mock==3.14.1 anyio==4.9.0 sqlalchemy==2.0.41 tzdata"),
    pytest: "8.3.5",
    test: [
      "tests",
      "-o",
      "addopts=",
      "-m",
      "not external_service",
      "--ignore",
      "tests/test_executors.py",
      "-k",
      "not Tornado and not Twisted and not Qt and not Gevent",
    ],
  },
  {
    name: "factory_boy",
    version: "3.3.3",
    package: "factory",
    needs: words("faker==37.4.0 django==5.2.5 sqlalchemy==2.0.41 pillow"),
    test: ["tests", "--ignore", "tests/test_mongoengine.py", "--ignore", "tests/test_django.py"],
  },
  {
    name: "jsonpickle",
    version: "4.1.1",
    package: "jsonpickle",
    test: [
      "tests",
      "-o",
      "addopts=",
      "--ignore",
      "tests/numpy_test.py",
      "--ignore",
      "tests/pandas_test.py",
      "--ignore",
      "tests/benchmark.py",
    ],
  },
  {
    name: "Mako",
    version: "1.3.10",
    package: "mako",
    needs: words("markupsafe==3.0.2 babel==2.17.0 pygments==2.19.2"),
    test: ["test"],
  },
  { name: "marshmallow", version: "4.0.0", package: "marshmallow", needs: words("simplejson tzdata"), test: ["tests"] },
  {
    name: "parso",
    version: "0.8.4",
    package: "parso",
    test: ["test", "-o", "addopts=", "--ignore", "test/test_python_errors.py", "--ignore", "test/test_diff_parser.py"],
  },
  { name: "pyflakes", version: "3.4.0", package: "pyflakes", test: ["{package}/test"] },
  {
    name: "traitlets",
    version: "5.14.3",
    package: "traitlets",
    needs: words("pytest-mock==3.14.1 argcomplete"),
    test: ["tests", "-o", "addopts=", "--ignore", "tests/test_typing.py", "-W", "ignore"],
  },
  {
    name: "wtforms",
    version: "3.2.1",
    package: "wtforms",
    needs: words("markupsafe==3.0.2 babel==2.17.0 email_validator==2.2.0"),
    test: ["tests"],
  },
];
