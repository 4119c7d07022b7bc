"""Prints all that Django and Celery make of the project in the current folder, one fact a line."""
import io
import runpy
import sys

sys.path.insert(0, ".")
sys.argv = ["manage.py", "check"]
runpy.run_path("manage.py", run_name="__main__")

from celery import current_app
from celery.contrib.testing.worker import start_worker
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Permission
from django.contrib.staticfiles import finders
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.test import Client


def command(*words):
    output = io.StringIO()
    call_command(*words, stdout=output)
    return output.getvalue().strip()


print(command("makemigrations", "--check", "--dry-run"))
command("migrate")
print(sorted((app.label, str(app.verbose_name), app.models_module is not None) for app in apps.get_app_configs()))
for model in sorted(apps.get_models(), key=lambda model: model._meta.label):
    print(model._meta.label, model._meta.db_table, model._meta.ordering, admin.site.is_registered(model))
print(sorted(MigrationLoader(connection).graph.nodes))
print(sorted(Permission.objects.values_list("content_type__app_label", "codename")))
print(command("loaddata", "first"), command("publish"), bool(finders.find("blog/site.css")))
print(Client().get("/blog/").content)

current_app.loader.import_default_modules()
for name in sorted(name for name in current_app.tasks if not name.startswith("celery.")):
    print(name, current_app.amqp.router.route({}, name)["queue"].name)
with start_worker(current_app, perform_ping_check=False, queues=["celery", "mail", "orders"]):
    for entry in current_app.conf.beat_schedule.values():
        print(entry["task"], current_app.send_task(entry["task"]).get(timeout=10, interval=0.02))
