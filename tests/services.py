"""Real PostgreSQL, Redis and S3 servers, on loopback, that last as long as a test needs them.

`python -m tests.services COMMAND` runs a command, such as pytest, with all three behind it.
"""

import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psycopg
import redis

# Under this name, the settings from which each instance of a test run takes a part of its own.
STACK = "SATYAPAN_TEST_STACK"
NOT_DURABLE = ["-F", "-c", "full_page_writes=off"]


def free_ports(count):
    """Below the range that the system hands out, so that nothing takes one while its server restarts."""
    with ExitStack() as held:
        ports = []
        while len(ports) < count:
            try:
                listener = held.enter_context(
                    socket.create_server(("127.0.0.1", 12000 + secrets.randbelow(20000)))
                )
            except OSError:
                continue
            ports.append(listener.getsockname()[1])
        return ports


class Service:
    user, ending = None, signal.SIGTERM

    def __init__(self):
        self.folder, self.password = Path(tempfile.mkdtemp(prefix="satyapan-")), secrets.token_hex(12)
        [self.port] = free_ports(1)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()
        shutil.rmtree(self.folder)

    def start(self):
        with (self.folder / "log").open("a") as log:
            self.process = subprocess.Popen(
                self.command(), cwd=self.folder, stdout=log, stderr=log, user=self.user
            )
        deadline = time.monotonic() + 120
        while True:
            try:
                return self.greet()
            except Exception as fault:
                if self.process.poll() is not None or time.monotonic() > deadline:
                    self.stop()
                    raise RuntimeError((self.folder / "log").read_text()[-2000:]) from fault
                time.sleep(0.2)

    def stop(self, how=None):
        self.process.send_signal(how or self.ending)
        self.process.wait()

    @contextmanager
    def stopped(self):
        """It starts again even if the test fails, or each later test would wait for it in vain."""
        self.stop()
        try:
            yield
        finally:
            self.start()


class Postgres(Service):
    ending = signal.SIGQUIT  # as in a crash: the next start replays the log

    def __init__(self, *, durable=False):
        super().__init__()
        self.durable, self.server = durable, f"postgres://satyapan:{self.password}@127.0.0.1:{self.port}"
        debians = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        self.programs = Path(debians[-1] if debians else shutil.which("initdb")).parent
        (self.folder / "password").write_text(self.password)
        if os.geteuid() == 0:
            self.user = "postgres"
            shutil.chown(self.folder, self.user)
        options = "-D data -U satyapan --pwfile password -A scram-sha-256 -E UTF8 --locale C.UTF-8 --no-sync"
        command = [self.programs / "initdb", *options.split()]
        subprocess.run(command, cwd=self.folder, user=self.user, check=True, stdout=subprocess.DEVNULL)

    def command(self):
        options = f"-D data -h 127.0.0.1 -p {self.port} -k {self.folder} -N 200 -c log_lock_waits=on"
        return [self.programs / "postgres", *options.split(), *([] if self.durable else NOT_DURABLE)]

    def greet(self):
        psycopg.connect(f"{self.server}/postgres").close()


class Redis(Service):
    ending = signal.SIGKILL  # and it keeps nothing, so it comes back empty

    @property
    def server(self):
        return f"redis://:{self.password}@127.0.0.1:{self.port}"

    def command(self):
        options = f"--bind 127.0.0.1 --port {self.port} --requirepass {self.password} --databases 1000"
        return ["redis-server", *options.split(), "--save", ""]

    def greet(self):
        with redis.Redis.from_url(self.server) as client:
            client.ping()


class ObjectStore(Service):
    """SeaweedFS. Besides the key that may do anything, it knows one that may only read."""

    ending = signal.SIGKILL

    def __init__(self):
        super().__init__()
        self.ports = free_ports(7)
        self.environment = {
            "S3_BUCKET": "satyapan",
            "S3_ENDPOINT_URL": f"http://127.0.0.1:{self.port}",
            "AWS_ACCESS_KEY_ID": "writer",
            "AWS_SECRET_ACCESS_KEY": self.password,
            "AWS_DEFAULT_REGION": "us-east-1",
            "AWS_EC2_METADATA_DISABLED": "true",
            "no_proxy": "127.0.0.1",
        }
        identities = [
            {"name": key, "credentials": [{"accessKey": key, "secretKey": self.password}], "actions": actions}
            for key, actions in (("writer", ["Admin", "Read", "Write", "List"]), ("reader", ["Read", "List"]))
        ]
        (self.folder / "s3.json").write_text(json.dumps({"identities": identities}))

    def command(self):
        names = [f"{part}.port{grpc}" for part in ("master", "volume", "filer") for grpc in ("", ".grpc")]
        ports = [f"-{name}={port}" for name, port in zip([*names, "s3.port.grpc"], self.ports, strict=True)]
        options = (
            f"server -dir=. -ip=127.0.0.1 -ip.bind=127.0.0.1 -s3 -s3.port={self.port} -s3.config=s3.json "
            "-s3.port.iceberg=0 -master.telemetry=false -master.raftHashicorp -master.volumeSizeLimitMB=1024 "
            "-volume.max=30 -volume.minFreeSpace=0"
        )
        installed = Path(sys.prefix, "seaweedfs/bin/weed")
        return [installed if installed.exists() else "weed", *options.split(), *ports]

    def greet(self):
        import boto3
        from botocore.config import Config

        socket.create_connection(("127.0.0.1", self.port)).close()
        keys = {"aws_access_key_id": "writer", "aws_secret_access_key": self.password}
        place = {"endpoint_url": self.environment["S3_ENDPOINT_URL"], "region_name": "us-east-1"}
        client = boto3.client("s3", **keys, **place, config=Config(proxies={}, retries={"max_attempts": 0}))
        if not client.list_buckets()["Buckets"]:
            client.create_bucket(Bucket="satyapan")
        client.put_object(Bucket="satyapan", Key="greeting", Body=b"hello")


def describe(postgres, broker, store=None):
    return {"postgres": postgres.server, "redis": broker.server, "s3": store.environment if store else {}}


def shared_stack():
    return json.loads(os.environ[STACK]) if STACK in os.environ else None


def share_of(stack, *, copying=None, with_store=False):
    """The environment of a new instance: a database, a broker and, if asked, a folder of the bucket.

    The database is empty, or is a copy of the one in the environment `copying`.
    """
    with redis.Redis.from_url(stack["redis"]) as client:
        number = client.incr("instances")
    name = f"satyapan_{secrets.token_hex(6)}"
    template = copying["DATABASE_URL"].rpartition("/")[2] if copying else "template1"
    with psycopg.connect(f"{stack['postgres']}/postgres", autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
    return {
        "DATABASE_URL": f"{stack['postgres']}/{name}",
        "REDIS_URL": f"{stack['redis']}/{number}",
        "SECRET_KEY": copying["SECRET_KEY"] if copying else secrets.token_hex(32),
        **({"S3_PREFIX": name, **stack["s3"]} if with_store else {}),
    }


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with Postgres() as postgres, Redis() as broker, ObjectStore() as store:
        stack = json.dumps(describe(postgres, broker, store))
        sys.exit(subprocess.run(sys.argv[1:], env=os.environ | {STACK: stack}).returncode)
