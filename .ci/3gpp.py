#!/usr/bin/python3
"""Checks the connector's subscription requests against 3GPP's OpenAPI files, with python3-jsonschema.

    ./mvnw -pl connect -am test -Dtest=SubscriptionTest && .ci/3gpp.py FOLDER

FOLDER holds the files, which are not ours to ship: github.com/jdegre/5GC_APIs has them.
"""
import functools
import json
import re
import sys
from pathlib import Path

import jsonschema
import yaml

FOLDER = Path(sys.argv[1]).resolve()
FILES = {"namf-evts": "TS29518_Namf_EventExposure.yaml", "nsmf-event-exposure": "TS29508_Nsmf_EventExposure.yaml"}


def closed(node):
    """3GPP's objects take any further field, so a misspelt optional one would pass."""
    if isinstance(node, dict):
        extra = {"additionalProperties": False} if "properties" in node and node.get("type") == "object" else {}
        return extra | {key: closed(value) for key, value in node.items()}
    return [closed(item) for item in node] if isinstance(node, list) else node


@functools.cache
def load(uri):
    return closed(yaml.safe_load((FOLDER / uri.rsplit("/", 1)[1]).read_text()))


requests = json.loads(Path("connect/target/subscription-requests.json").read_text())
assert len(requests) == 4
for request in requests:
    _, service, _, path = request["path"].split("/", 3)
    uri = (FOLDER / FILES[service]).as_uri()
    operations = next(item for pattern, item in load(uri)["paths"].items() if re.fullmatch(re.sub("{.*}", "[^/]+", pattern), f"/{path}"))
    schema = operations[request["method"].lower()]["requestBody"]["content"][request["type"]]["schema"]
    resolver = jsonschema.RefResolver(uri, load(uri), handlers={"file": load})
    jsonschema.Draft4Validator(schema, resolver, jsonschema.FormatChecker()).validate(json.loads(request["body"]))
    print(request["method"], request["path"], "is valid by", FILES[service], load(uri)["info"]["version"])
