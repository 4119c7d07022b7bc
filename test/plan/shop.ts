/** A small flat application: three subjects, two modules that all use, and files that must stay where they are. */
export const SHOP = {
  "pyproject.toml": "",
  "settings.py": '"""Settings from the environment."""\nDEBUG = False\n',
  "errors.py": '"""Exceptions."""\nclass ShopError(Exception):\n    pass\n',

  "db.py": `"""Connections to the database."""
import sqlite3
import errors, settings
def connect():
    return sqlite3.connect(":memory:")
`,
  "schema.py": `"""The tables of the database."""
import db
def create_tables():
    db.connect().cursor().execute("create table stock (sku)")
`,
  "queries.py": `"""Database queries."""
import db, schema, settings
def select_rows(table):
    return db.connect().cursor().execute("select 1").fetchall()
`,
  "backup.py": `"""Dump the database."""
import db, errors, schema
def dump_tables():
    return list(db.connect().iterdump())
`,

  "invoice.py": `"""Invoices for billing a customer."""
import errors, queries, settings, tax
def invoice_total(amount):
    return amount + tax.vat_amount(amount)
`,
  "tax.py": `"""Sales tax on an invoice amount."""
import settings
def vat_amount(amount):
    return amount // 5
`,
  "payments.py": `"""Billing: charge a customer for an invoice."""
import errors, invoice
def charge(customer, amount):
    return invoice.invoice_total(amount)
`,
  "refunds.py": `"""Billing: refund a payment to a customer."""
import invoice, payments, settings
def refund(customer, amount):
    return -payments.charge(customer, amount)
`,

  "mail_sender.py": `"""Send mail over SMTP."""
import smtplib
import errors, settings
def send_message(recipient, subject):
    return recipient, subject
`,
  "mail_templates.py": `"""The subject and body of each mail message."""
import settings
def render_subject(recipient):
    return "Dear " + recipient
`,
  "newsletter.py": `"""Mail the newsletter to each recipient."""
import errors, mail_sender, mail_templates
def send_all(recipient):
    return mail_sender.send_message(recipient, mail_templates.render_subject(recipient))
`,

  "run.py": `import backup, newsletter, refunds
if __name__ == "__main__":
    print(backup.dump_tables(), newsletter.send_all("Ann"), refunds.refund("Ann", 100))
`,
  "setup.py": "from setuptools import setup\nsetup()\n",
  "test_tax.py": "import tax\nassert tax.vat_amount(10) == 2\n",
};
