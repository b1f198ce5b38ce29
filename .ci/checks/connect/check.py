"""Has the connector follow a real Prometheus and blackbox exporter through a slow link, a failed site and its return."""
import json
import os
import re
import shutil
import sys
import time
from datetime import datetime, timezone
from pathlib import Path

import requests
import yaml

from lab import WORK, Host, Link, bridge, run, start, until

assert os.getpid() == 1, "run it through connect.sh, which gives it namespaces of its own"
JITTER_SECONDS = int(sys.argv[2]) if sys.argv[1:2] == ["--jitter"] else 0
SESSIONS = 5
http = requests.Session()
http.trust_env = False


def write(name, content):
    (WORK / name).write_text(yaml.safe_dump(content))
    return str(WORK / name)


def api(path=""):
    return http.get(f"http://127.0.0.1:8080/api/v1/regions{path}", timeout=10).json()


def query(expression):
    return http.get("http://127.0.0.1:9090/api/v1/query", params={"query": expression}, timeout=10).json()["data"]["result"]


def metrics():
    return http.get("http://127.0.0.1:9403/metrics", timeout=10).text


def served_on(site):
    sessions = api("/lab/sessions")["sessions"]
    return [(each["state"], each["sites"]) for each in sessions] == [("ok", [site])] * SESSIONS


def down():
    return {(probe["a"], probe.get("b")) for probe in api("/lab/observed")["probes"] if probe["down"]}


def delay_in_force(site):
    return next((link["delayUs"] for link in api("/lab/network")["links"] if link["b"] == site), 0)


def start_prometheus(cell, sites):
    """With the configuration that deploy/ ships, and this lab's targets."""
    modules = write("blackbox.yml", {"modules": {"icmp": {"prober": "icmp", "timeout": "400ms"}}})
    exporter = ["prometheus-blackbox-exporter", f"--config.file={modules}", "--timeout-offset=0.05"]
    start("blackbox-cell", *cell.inside(*exporter, f"--web.listen-address={cell.address}:9115"))
    start("blackbox", *exporter, "--web.listen-address=127.0.0.1:9115")
    write("probes.yml", [
        target for host, link in sites for target in (
            {"targets": [link.address], "labels": {"from": "cell", "to": host.name, "prober": f"{cell.address}:9115"}},
            {"targets": [host.address], "labels": {"site": host.name, "prober": "127.0.0.1:9115"}})])
    config = yaml.safe_load(Path("deploy/prometheus.yml").read_text())
    if not JITTER_SECONDS:
        for job in config["scrape_configs"]:
            job["scrape_interval"] = job["scrape_timeout"] = "500ms" if job["job_name"] == "probes" else "3s"
    shutil.copy("deploy/alerts.yml", WORK)
    return start("prometheus", "prometheus", f"--config.file={write('prometheus.yml', config)}",
                 f"--storage.tsdb.path={WORK}/tsdb", "--web.listen-address=127.0.0.1:9090")


def start_reanchor():
    """A session's budget is 16 ms, so it bears up to 7.6 ms each way."""
    os.environ["JAVA_OPTS"] = "-XX:TieredStopAtLevel=1"
    start("broker", "./reanchor", "broker", f"--data={WORK}/broker")
    until("the broker runs", lambda: http.get("http://127.0.0.1:8081/subjects", timeout=10).ok)
    services = {
        "stream-app": ["--scheduler=reactive", "--window=2s", "--grace=500ms", "--idle-timeout=1s"],
        "solver-worker": [],
        "console": []}
    for port, (service, flags) in enumerate(services.items(), 9400):
        start(service, "./reanchor", service, "--partitions=1", f"--health-port={port}", *flags)
    until("the stream-app is ready", lambda: http.get("http://127.0.0.1:9400/readyz", timeout=10).ok)
    run("./reanchor network apply " + write("network.yaml", {
        "name": "lab", "ranRttUs": 500, "dataNetworkUs": 100, "roles": {"psa": {"cpu": 2, "processingUs": 50}},
        "sites": [{"id": "west", "cpu": 8}, {"id": "east", "cpu": 8}], "cells": [{"id": "cell"}],
        "links": [{"a": "cell", "b": "west", "delayUs": 10, "mbps": 1000}, {"a": "cell", "b": "east", "delayUs": 20, "mbps": 1000}]}))
    until("the console has the network", lambda: api("/lab")["name"])
    now = datetime.now(timezone.utc).isoformat()
    http.post("http://127.0.0.1:8080/api/v1/ingest/events", timeout=10, json=[
        {"time": now, "type": "opened", "device": f"d{number}", "session": f"s{number}", "cell": "cell",
         "chain": "direct", "cpu": 0.1, "mbps": 10, "latencyUs": 16_000} for number in range(SESSIONS)]).raise_for_status()
    until("the sessions are served in the west", lambda: served_on("west"))


def connect(**rules):
    file = write("connect.yaml", {"interval": rules.pop("interval", "5s"), "prometheus": {"url": "http://127.0.0.1:9090", **rules}})
    run(f"./reanchor connect {file} --check")
    start("connect", "./reanchor", "connect", file, "--health-port=9403")


def jitter(west, east):
    west.delay("4+2")
    east.delay("5+3N")
    time.sleep(40)
    connect()
    time.sleep(JITTER_SECONDS)
    print(f"{JITTER_SECONDS} s of jitter end with version {api('/lab')['networkVersion']}: {api('/lab/observed')['probes']}")
    assert api("/lab")["networkVersion"] <= 2 and delay_in_force("west") > 3_000


def failures(prometheus, west, east_host):
    connect(interval="1s", changeAfter="6s", downAfter="3s", upAfter="5s")
    until("the measured delays are in force", lambda: 2_000 < delay_in_force("west") < delay_in_force("east") < 7_000)
    assert served_on("west")

    west.delay("12")
    until("a slow link has its sessions moved", lambda: served_on("east"))
    assert any(plan["violationsBefore"] == SESSIONS and plan["purpose"] == "scheduled" for plan in api("/lab/plans"))
    west.delay("2")
    until("the link is fast again", lambda: delay_in_force("west") < 7_000)

    east_host.power(False)
    until("a site that is cut off is routed around", lambda: served_on("west") and down() == {("east", None), ("cell", "east")})
    east_host.power(True)
    until("the site is back", lambda: not down())
    west.delay("12")
    until("it is used again", lambda: served_on("east"))
    assert {command["who"] for command in api("/lab/commands")} == {"connect"}

    for panel in json.loads(Path("deploy/grafana-dashboard.json").read_text())["panels"]:
        for target in panel["targets"]:
            assert query(target["expr"].replace("$region", ".*")), f"the dashboard has no data for {target['expr']}"
    for metric in re.findall(r"reanchor_connect_\w+", Path("deploy/alerts.yml").read_text() + Path("docs/operating.md").read_text()):
        assert metric in metrics(), f"the connector does not report {metric}"

    assert not api()["notices"], api()["notices"]
    prometheus.terminate()
    until("a Prometheus that has stopped raises the alert", lambda: 'reanchor_connect_source_up{source="prometheus"} 0' in metrics()
          and [notice["kind"] for notice in api()["notices"]] == ["source-failing"])
    before = api("/lab/network"), api("/lab/plans")
    time.sleep(12)
    assert (api("/lab/network"), api("/lab/plans")) == before and served_on("east") and not down()


def main():
    run("ip link set lo up")
    bridge("management")
    run("ip address add 10.0.0.254/24 dev management")
    cell, west_host, east_host = Host("cell", 1), Host("west", 2), Host("east", 3)
    west, east = Link(cell, west_host, "2"), Link(cell, east_host, "4")
    prometheus = start_prometheus(cell, [(west_host, west), (east_host, east)])
    start_reanchor()
    if JITTER_SECONDS:
        jitter(west, east)
    else:
        failures(prometheus, west, east_host)


try:
    main()
except BaseException:
    for log in sorted(WORK.glob("*.log")):
        print(f"== {log.name}", *log.read_text().splitlines()[-8:], sep="\n")
    raise
finally:
    shutil.rmtree(WORK, ignore_errors=True)
