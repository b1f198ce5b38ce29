"""Drives a live deployment with Confluent's Python client, under a schema of its own and with no watermarks.

Usage: foreign_client.py BROKER REGISTRY USER PASSWORD CERTIFICATE. The deployment has network.json, windows of 2 s, a
grace of 1 s and an idle timeout of 2 s.
"""
import json
import sys
import time

from confluent_kafka import Consumer, Producer, avro
from confluent_kafka.avro.cached_schema_registry_client import CachedSchemaRegistryClient
from confluent_kafka.avro.serializer.message_serializer import MessageSerializer

broker, registry, user, password, certificate = sys.argv[1:]
login = {"bootstrap.servers": broker, "security.protocol": "SASL_SSL", "sasl.mechanism": "PLAIN",
         "sasl.username": user, "sasl.password": password, "ssl.ca.location": certificate}
codec = MessageSerializer(CachedSchemaRegistryClient({"url": registry}))
optional = lambda name, kind: {"name": name, "type": ["null", kind], "default": None}
schema = avro.loads(json.dumps({"type": "record", "name": "DeviceEvent", "namespace": "io.reanchor.avro", "fields": [
    {"name": "type", "type": {"type": "enum", "name": "EventType", "symbols": ["moved", "opened", "unknown"],
                              "default": "unknown"}},
    {"name": "time", "type": "long"},
    *(optional(name, "string") for name in ("device", "session", "cell", "chain")),
    *(optional(name, "double") for name in ("cpu", "mbps", "latencyUs"))]}))
producer = Producer(login)
consumer = Consumer({**login, "group.id": "foreign", "auto.offset.reset": "earliest", "isolation.level": "read_committed"})
consumer.subscribe(["qos-windows", "plans"])
seen = {"qos-windows": [], "plans": []}


def send(**event):
    event["time"] = int(time.time() * 1000)
    producer.produce("device-events", key="phone", value=codec.encode_record_with_schema("device-events", schema, event))
    assert producer.flush(30) == 0


def wait_for(topic, what, condition):
    deadline = time.time() + 60
    while not any(condition(record) for record in seen[topic]):
        assert time.time() < deadline, f"{topic} never showed {what}: {seen}"
        message = consumer.poll(0.1)
        if message is not None:
            assert not message.error(), message.error()
            seen[message.topic()].append({**codec.decode_message(message.value()), "written": message.timestamp()[1]})
    print(f"{topic}: {what}")
    return next(record for record in seen[topic] if condition(record))


def sites(plan):
    return [instance["site"] for instance in plan["instances"]]


# A cell is 10 us from its own site and 110 us from the other: 720 us or 920 us in all, against a budget of 800.
send(type="opened", device="phone", session="call", cell="west-cell", chain="direct", cpu=0.1, mbps=1.0, latencyUs=800.0)
wait_for("plans", "an anchor in the west", lambda plan: sites(plan) == ["west"])
calm = wait_for("qos-windows", "a session in budget", lambda w: (w["sessions"], w["violations"]) == (1, 0))
send(type="moved", device="phone", cell="east-cell")
wait_for("qos-windows", "a violation", lambda w: w["violations"] == 1 and w["windowEnd"] > calm["windowEnd"])
wait_for("plans", "an anchor in the east", lambda plan: sites(plan) == ["east"])
delays = [w["written"] / 1000 - w["windowEnd"].timestamp() for w in seen["qos-windows"]]
print(f"With idle partitions, {len(delays)} windows closed at most {max(delays):.1f} s after their end.")
consumer.close()
