# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the real programs, each test in a folder and an environment of its own."""

import contextlib
import copy
import json
import os
import resource
import select
import sqlite3
import subprocess
import time
from pathlib import Path

from support import postgres

ROOT = Path(__file__).resolve().parents[2]
BUILD_DIR = Path(os.environ.get("HONBU_BUILD_DIR", ROOT / "build")).resolve()
HONBU = BUILD_DIR / "src/honbu"
HONBUCTL = BUILD_DIR / "src/honbuctl"
PEERS = ROOT / "tests/peers"
SHARED_DATA = ROOT.parent / "shared/data"

# Where the hubs of the tests keep their records: "sqlite" or "postgresql".
HUB_STORE = os.environ.get("HONBU_TEST_STORE", "sqlite")

# Seconds after which something has hung, however slow the machine.
PATIENCE = 120

POSTGRESQL_ONLY_TABLES = {"state", "secrets", "sessions", "locks", "listings", "pages",
                          "open_classes"}

DAMAGE = "mlit:FacilityDamages"
RESTRICTION = "mlit:TrafficRestriction"
SHELTER = "honbu:Shelter"
HAZARD = "honbu:HazardZone"


def wait_for(condition, what="the condition", timeout=PATIENCE):
    """Polls `condition` until it gives something true, and returns that."""
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


def make_environment(folder):
    """Offline, in English, with GLib's warnings fatal and nothing of the user's in reach."""
    inherited = ("PATH", "ASAN_OPTIONS", "LSAN_OPTIONS", "UBSAN_OPTIONS", "G_SLICE")
    environment = {name: os.environ[name] for name in inherited if name in os.environ}
    for name in ("HOME", "TMPDIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME",
                 "XDG_STATE_HOME", "XDG_RUNTIME_DIR"):
        path = folder / ".environment" / name.lower()
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
        environment[name] = str(path)
    return environment | {
        "HONBU_OFFLINE": "1",
        "HONBU_USER": "test",
        "LANG": "C.UTF-8",
        "G_DEBUG": "fatal-warnings",
        "GIO_USE_VFS": "local",
        "GSETTINGS_BACKEND": "memory",
    }


def limit_file_size(limit):
    """A `preexec_fn` after which the disk is full at `limit` bytes a file. None for no limit."""
    if limit is None:
        return None
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))


class Site:
    """A folder with workspaces and hubs in it. Programs run with it as their working directory."""

    def __init__(self, folder, hub_store=HUB_STORE):
        self.folder = folder
        self._hub_store = hub_store
        self._databases = {}
        self.environment = make_environment(folder)
        self._cleanup = contextlib.ExitStack()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._cleanup.close()

    @property
    def window_environment(self):
        """The same for `honbu`, whose toolkit keeps memory to the end and warns of the desktop."""
        return self.environment | {"LSAN_OPTIONS": "detect_leaks=0", "G_DEBUG": "fatal-criticals"}

    def workspace(self, name):
        """The one called "hub" is in the store that hubs are being tested on."""
        if name == "hub":
            return self._workspace_for_hub(name)
        return self._databases.get(name) or Workspace(self, self.folder / f"{name}.honbu")

    def _workspace_for_hub(self, name):
        path = self.folder / f"{name}.honbu"
        if name in self._databases or (self._hub_store == "postgresql" and not path.exists()):
            return self.database(name)
        return Workspace(self, path)

    def database(self, name):
        """The workspace `name` in PostgreSQL, at first an empty database."""
        if name not in self._databases:
            cluster = postgres.get_shared_cluster()
            self._databases[name] = Database(self, name, cluster,
                                             self._cleanup.enter_context(cluster.lend()))
        return self._databases[name]

    def hub(self, name="hub", *options):
        """Starts serving the workspace `name`."""
        return self.serve(self._workspace_for_hub(name), *options)

    def serve(self, workspace, *options, token=None):
        """With `token`, it is one more hub on a workspace that has its editor already."""
        hub = Hub(workspace, options, token)
        self._cleanup.callback(hub.stop)
        hub.start()
        return hub

    def write(self, name, content):
        """Writes bytes, or text as UTF-8 with its line ends untouched, and returns the path."""
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def spawn(self, *arguments, env=None, file_size_limit=None, **options):
        """Starts honbuctl without waiting for it. It does not outlive the site."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        process = subprocess.Popen(
            [HONBUCTL, *map(str, arguments)], cwd=self.folder, env=self.environment | (env or {}),
            stdin=subprocess.DEVNULL, encoding="utf-8",
            preexec_fn=limit_file_size(file_size_limit), **options)
        self._cleanup.enter_context(process)
        self._cleanup.callback(process.kill)
        return process

    def run(self, *arguments, status=0, **options):
        """Runs honbuctl, and requires that it exits with `status`."""
        process = self.spawn(*arguments, **options)
        stdout, stderr = process.communicate(timeout=PATIENCE)
        assert process.returncode == status, f"honbuctl {arguments}:\n{stderr}"
        return subprocess.CompletedProcess(arguments, process.returncode, stdout, stderr)


class Workspace:
    """One workspace file, as honbuctl sees it."""

    def __init__(self, site, path, address=None):
        self.site = site
        self.path = path
        self.address = address or path
        self._prefix = ("-w", self.address)

    @property
    def training(self):
        """The same file's drill records."""
        drills = copy.copy(self)
        drills._prefix = ("-w", self.address, "--training")
        return drills

    def spawn(self, *arguments, **options):
        return self.site.spawn(*self._prefix, *arguments, **options)

    def run(self, *arguments, **options):
        return self.site.run(*self._prefix, *arguments, **options)

    def json(self, *arguments, **options):
        return json.loads(self.run(*arguments, **options).stdout)

    def refuses(self, *arguments, status=1, **options):
        """Requires one line of message, no result and an unchanged workspace. Returns the line."""
        before = self.dump()
        result = self.run(*arguments, status=status, **options)
        assert result.stdout == ""
        assert len(result.stderr.splitlines()) == 1, result.stderr
        assert result.stderr.startswith("honbuctl: ")
        assert self.dump() == before
        return result.stderr

    def add(self, class_name, *arguments):
        """Returns the new record's id."""
        return self.run("add", class_name, *arguments).stdout.strip()

    def features(self, *filters):
        return self.json("query", *filters)["features"]

    def records(self, *filters):
        """The features by id."""
        return {feature["id"]: feature for feature in self.features(*filters)}

    def properties(self, record_id):
        return self.records()[record_id]["properties"]

    def names(self, *filters):
        return sorted(feature["properties"]["name"] for feature in self.features(*filters))

    def count(self, *filters):
        return self.json("query", "--count", *filters)

    def add_user(self, name, role="editor"):
        """Returns the token."""
        return self.run("user", "add", name, "--role", role).stdout.strip()

    def sync(self, hub, token=None, *options):
        return self.json("sync", hub.url, *options, env={"HONBU_TOKEN": token or hub.token})

    def sql(self, statement, *parameters):
        """Goes behind the program's back, to look or to do damage."""
        with contextlib.closing(sqlite3.connect(self.path)) as database, database:
            return database.execute(statement, parameters).fetchall()

    def columns(self, table):
        return [name for (name,) in self.sql("SELECT name FROM pragma_table_info(?)", table)]

    def dump(self):
        """All that the file holds: SQL if it can be read so, or else its bytes. None if absent.

        The audit trail is left out, since it grows with each refusal.
        """
        if not self.path.is_file():
            return None
        try:
            with contextlib.closing(sqlite3.connect(self.path)) as database:
                return [line for line in database.iterdump()
                        if not line.startswith('INSERT INTO "audit"')]
        except sqlite3.DatabaseError:
            return self.path.read_bytes()


class Database(Workspace):
    """A workspace in PostgreSQL. Its `path` only names the files that belong beside it."""

    def __init__(self, site, name, cluster, database, *standbys):
        super().__init__(site, site.folder / f"{name}.honbu", cluster.address(database, *standbys))
        self.cluster = cluster
        self.name = database

    def sql(self, statement, *parameters):
        return self.cluster.sql(self.name, statement, *parameters)

    def columns(self, table):
        """Without the two that a file has no need of."""
        return [name for (name,) in self.sql(
            "SELECT attname FROM pg_attribute WHERE attrelid = ?::regclass AND attnum > 0"
            " AND attname NOT IN ('rowid', 'geom') ORDER BY attnum", table)]

    def dump(self):
        """The rows of the tables that a file would have too, but for the audit trail."""
        tables = self.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'honbu' ORDER BY 1")
        rows = [f"SELECT '{table}' || t::text FROM {table} t" for (table,) in tables
                if table not in {"audit", *POSTGRESQL_ONLY_TABLES}]
        return sorted(self.sql(" UNION ALL ".join(rows))) if rows else None


class Hub:
    """`honbuctl serve` on loopback. `token` is that of its user "editor"."""

    def __init__(self, workspace, options=(), token=None):
        self._options = options
        self.workspace = workspace
        self.token = token or workspace.add_user("editor")
        self.port = 0
        self._process = None
        self._log = workspace.path.with_suffix(f".{id(self)}.log")

    @property
    def url(self):
        return f"{self._scheme}://127.0.0.1:{self.port}"

    @property
    def log(self):
        return self._log.read_text()

    def count_sockets(self):
        """How many the process has open, other than to its database."""
        port = self.workspace.cluster.port if isinstance(self.workspace, Database) else -1
        rows = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
        pooled = {f"socket:[{row[9]}]" for row in rows if row[2].endswith(f":{port:04X}")}
        count = 0
        for descriptor in Path(f"/proc/{self._process.pid}/fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                target = os.readlink(descriptor)
                count += target.startswith("socket:") and target not in pooled
        return count

    def start(self, file_size_limit=None):
        """Returns once it is listening. A restart keeps the address."""
        with self._log.open("w") as log:
            self._process = subprocess.Popen(
                [HONBUCTL, "-w", self.workspace.address, "serve", f"--listen=127.0.0.1:{self.port}",
                 *self._options],
                env=self.workspace.site.environment, stdout=subprocess.PIPE, stderr=log,
                text=True, preexec_fn=limit_file_size(file_size_limit))
        ready, _, _ = select.select([self._process.stdout], [], [], PATIENCE)
        line = self._process.stdout.readline() if ready else ""
        assert line.startswith("listening on http") and "://127.0.0.1:" in line, self.log
        self._scheme = line.split()[-1].partition(":")[0]
        self.port = int(line.rpartition(":")[2])

    def stop(self):
        """Requires a clean exit, so a hub that crashed or leaked fails its test."""
        if self._process is None:
            return
        process = self._process
        process.terminate()
        try:
            process.wait(PATIENCE)
        finally:
            self.kill()
        assert process.returncode == 0, self._log.read_text()

    def send_signal(self, number):
        self._process.send_signal(number)

    def kill(self):
        """Ends it as a power cut would."""
        with self._process as process:
            process.kill()
        self._process = None
