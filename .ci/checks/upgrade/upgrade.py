"""Usage: upgrade.py RELEASED_LAUNCHER TODAYS_LAUNCHER

Two deployments of the release play the same log on one broker, until sessions are in violation and a plan waits for
approval. One is then killed and started again with today's code. Both play the rest, and must agree in every window,
session and plan. A window holds the forecast and the stopping rule's inputs, so that covers the learned models too.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

RELEASE, TODAY = sys.argv[1:]
REGION = "/regions/commuter-city"
MINUTES_BEFORE, MINUTES_IN_ALL = 70, 120
ENVIRONMENT = {**os.environ, "JAVA_OPTS": "-XX:TieredStopAtLevel=1 -Xmx512m"}
HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))
processes = []


def until(what, check, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := check()):
        assert time.monotonic() < deadline, "Gave up waiting for " + what
        time.sleep(0.2)
    return found


class Process:
    def __init__(self, launcher, *arguments):
        self.log = folder / f"{len(processes)}-{arguments[0]}.log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen([launcher, *arguments], stdout=log, stderr=log, env=ENVIRONMENT)
        processes.append(self)

    def logged(self, pattern):
        return until(f"{pattern} in {self.log.name}", lambda: re.search(pattern, self.log.read_text()))[1]

    def finish(self):
        assert self.process.wait(120) == 0, self.log.read_text()

    def kill(self):
        self.process.kill()
        self.process.wait()


class Deployment:
    def __init__(self, prefix):
        self.flags = [*cluster, "--topic-prefix", prefix]
        self.start(RELEASE)

    def start(self, launcher):
        def service(name, *flags):
            return Process(launcher, name, *self.flags, "--partitions=2", "--health-port=0", *flags)

        self.services = [
            service("stream-app", "--clock=replay", "--scheduler=forecast", "--anticipate"),
            service("solver-worker"),
            service("console", "--port=0"),
        ]

    def api(self, path, body=None):
        self.services[2].logged("(The console is ready)")
        url = self.services[2].logged(r"The console is at (\S+?)/?\n") + "/api/v1" + path
        data = None if body is None else json.dumps(body).encode()
        with HTTP.open(urllib.request.Request(url, data, {"Content-Type": "application/json"}), timeout=60) as answer:
            return json.load(answer)

    def play(self, log, minutes):
        for service in self.services:
            service.logged("(is ready)")
        Process(RELEASE, "load-generator", log, "--network", folder / "network.json", "--speed=max", *self.flags).finish()
        until("the region", lambda: self.api("/regions")["regions"])
        until(f"{minutes} windows", lambda: len(self.api(REGION + "/windows?limit=1000")) == minutes)
        until("the last plan", lambda: all(plan["state"] != "requested" for plan in self.api(REGION + "/plans")))

    def command(self, kind, **fields):
        body = {"type": kind, "who": "ci", "id": f"{kind}-{fields}", **fields}
        return until(kind, lambda: (answer := self.api(REGION + "/commands", body))["outcome"] == "accepted" and answer)

    def view(self):
        plans = self.api(REGION + "/plans?limit=1000&admissions=true")
        return {
            "windows": self.api(REGION + "/windows?limit=1000"),
            "sessions": self.api(REGION + "/sessions?limit=1000")["sessions"],
            "plans": [{**plan, "history": None} for plan in plans],
        }


def differences(released, today):
    """Today's records may have more fields."""
    for kind, records in released.items():
        if len(records) != len(today[kind]):
            yield f"{len(today[kind])} {kind}, and should be {len(records)}"
        yield from (f"{new} should be {old}" for old, new in zip(records, today[kind]) if {**new, **old} != new)


def check():
    global cluster
    broker = Process(RELEASE, "broker", "--data", folder / "broker", "--kafka-port=0", "--registry-port=0")
    Process(RELEASE, "generate", "--scenario=commute", "--sessions=400", "--duration=2h", "--out", folder).finish()
    lines = (folder / "events.jsonl").read_text().splitlines(keepends=True)
    minutes = sorted({json.loads(line)["time"][:16] for line in lines})
    cut = next(i for i, line in enumerate(lines) if json.loads(line)["time"][:16] == minutes[MINUTES_BEFORE])
    (folder / "before.jsonl").write_text("".join(lines[:cut]))
    (folder / "after.jsonl").write_text("".join(lines[cut:]))
    cluster = ["--bootstrap-servers", broker.logged(r"Kafka: +(\S+)\n")]
    cluster += ["--schema-registry", broker.logged(r"Schema registry: (\S+)\n")]

    both = kept, upgraded = Deployment("kept."), Deployment("upgraded.")
    for deployment in both:
        deployment.play(folder / "before.jsonl", MINUTES_BEFORE)
        deployment.command("set-mode", mode="approve")
        plan = deployment.command("reconfigure")["plan"]
        until("a waiting plan", lambda: deployment.api(f"{REGION}/plans/{plan}")["plan"]["state"] == "waiting")
    violations = upgraded.api(REGION)["violations"]
    assert violations > 0, "No session is in violation at the cut"

    for service in upgraded.services:
        service.kill()
    upgraded.start(TODAY)
    for deployment in both:
        deployment.services[0].logged("(is ready)")
        deployment.command("approve", plan=plan)
        deployment.command("set-mode", mode="auto")
        deployment.play(folder / "after.jsonl", MINUTES_IN_ALL)

    deadline = time.monotonic() + 10
    while (faults := list(differences(kept.view(), view := upgraded.view()))) and time.monotonic() < deadline:
        time.sleep(0.5)
    assert not faults, "\n".join(faults[:5])
    assert view["plans"][0]["id"] > plan and len(view["sessions"]) == 400
    print(f"Upgraded with {violations} sessions in violation and plan {plan} waiting. As in the release:", end=" ")
    print(", ".join(f"{len(records)} {kind}" for kind, records in view.items()))


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    try:
        check()
    except BaseException:
        for each in processes:
            print(f"== {each.log.name}", *each.log.read_text().splitlines()[-8:], sep="\n", file=sys.stderr)
        raise
    finally:
        for each in processes:
            each.kill()
