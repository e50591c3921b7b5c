# SPDX-License-Identifier: GPL-3.0-or-later
"""Real PostgreSQL servers, each in a temporary folder and on a loopback port of its own."""

import atexit
import contextlib
import functools
import itertools
import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import psycopg2

PROGRAMS = max(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: float(path.parent.name),
               default=Path())

# PostgreSQL refuses to run as root.
ACCOUNT = {"user": "nobody", "group": "nogroup", "extra_groups": []} if os.geteuid() == 0 else {}


def find_free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Cluster:
    """Its user "honbu" owns the databases, and is no superuser. With `primary` it is a standby."""

    def __init__(self, primary=None, durable=False):
        self.folder = Path(tempfile.mkdtemp(prefix="honbu-pg-", dir="/tmp"))
        self.password = primary.password if primary else secrets.token_hex(8)
        self.port = find_free_port()
        self._durable = durable
        self._data = self.folder / "data"
        self._names = (f"hub{number}" for number in itertools.count())
        self._spare = []
        self._process = None
        if ACCOUNT:
            shutil.chown(self.folder, ACCOUNT["user"])
        if primary:
            self._run("pg_basebackup", "-h", primary.folder, "-p", primary.port, "-U", "postgres",
                      "--write-recovery-conf", "--checkpoint=fast", "--no-sync")
        else:
            self._run("initdb", "-U", "postgres", "-E", "UTF8", "--locale=C.UTF-8", "--no-sync",
                      "--auth-local=trust", "--auth-host=scram-sha-256")
        self.start()
        if not primary:
            self.sql("postgres", f"CREATE ROLE honbu LOGIN PASSWORD '{self.password}'")
            self.sql("template1", "CREATE EXTENSION postgis")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.kill()
        shutil.rmtree(self.folder)

    def _run(self, program, *arguments):
        subprocess.run([PROGRAMS / program, "-D", self._data, *map(str, arguments)], check=True,
                       cwd=self.folder, env={}, stdout=subprocess.DEVNULL, **ACCOUNT)

    def start(self):
        with (self.folder / "log").open("a") as log:
            self._process = subprocess.Popen(
                [PROGRAMS / "postgres", "-D", self._data, "-k", self.folder, "-h", "127.0.0.1",
                 "-p", str(self.port), "-c", f"fsync={self._durable}"],
                cwd=self.folder, env={}, stdout=log, stderr=log, **ACCOUNT)
        while self._process.poll() is None:
            with contextlib.suppress(psycopg2.OperationalError):
                return self.sql("postgres", "SELECT 1")
            time.sleep(0.02)
        raise AssertionError((self.folder / "log").read_text())

    def kill(self):
        """Ends every process of it at once, with no checkpoint, as a crash does."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()

    def promote(self):
        self.sql("postgres", "SELECT pg_promote()")

    def configure(self, name, value):
        self.sql("postgres", f"ALTER SYSTEM SET {name} = '{value}'")
        self.sql("postgres", "SELECT pg_reload_conf()")

    def connect(self, database, user="postgres"):
        connection = psycopg2.connect(host=str(self.folder), port=self.port, dbname=database,
                                      user=user, options="-c search_path=honbu,public")
        connection.autocommit = True
        return connection

    def sql(self, database, statement, *parameters, user="postgres"):
        """Takes ? for a parameter and gives bytes for a blob, as sqlite3 does."""
        with contextlib.closing(self.connect(database, user)) as connection:
            cursor = connection.cursor()
            cursor.execute(statement.replace("%", "%%").replace("?", "%s"), parameters)
            return [tuple(bytes(value) if isinstance(value, memoryview) else value for value in row)
                    for row in (cursor.fetchall() if cursor.description else [])]

    def address(self, database, *others):
        hosts = ",".join(f"127.0.0.1:{cluster.port}" for cluster in (self, *others))
        return f"postgresql://honbu:{self.password}@{hosts}/{database}"

    def create(self, options="OWNER honbu"):
        name = next(self._names)
        self.sql("postgres", f"CREATE DATABASE {name} {options}")
        return name

    @contextlib.contextmanager
    def lend(self):
        """The name of an empty database with PostGIS. Emptying one is quicker than making one."""
        name = self._spare.pop() if self._spare else self.create()
        yield name
        self.sql(name, "DROP SCHEMA IF EXISTS honbu CASCADE")
        self._spare.append(name)


@functools.cache
def get_shared_cluster():
    """One for the whole run, started when it is first needed."""
    cluster = Cluster()
    atexit.register(cluster.__exit__)
    return cluster
