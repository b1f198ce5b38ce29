"""A cell and two sites as network namespaces, joined by links whose delay can be set. connect.sh encloses it all."""
import socket
import subprocess
import tempfile
import time
from pathlib import Path

WORK = Path(tempfile.mkdtemp(prefix="reanchor-"))


def run(command):
    subprocess.run(command.split(), check=True)


def start(name, *command, **options):
    return subprocess.Popen(command, stdout=open(WORK / f"{name}.log", "w"), stderr=subprocess.STDOUT, **options)


def until(what, condition, seconds=90):
    began = time.monotonic()
    while time.monotonic() - began < seconds:
        try:
            if result := condition():
                print(f"{what}, after {time.monotonic() - began:.0f} s", flush=True)
                return result
        except (OSError, LookupError):
            pass
        time.sleep(0.25)
    raise AssertionError(f"never seen: {what}")


class Host:
    """It has the address 10.0.0.NUMBER on a bridge that Prometheus reaches."""

    def __init__(self, name, number):
        self.name, self.number, self.address = name, number, f"10.0.0.{number}"
        self.ports = []
        self.pid = start(name, "unshare", "--net", "sleep", "infinity").pid
        while Path(f"/proc/{self.pid}/ns/net").readlink() == Path("/proc/self/ns/net").readlink():
            time.sleep(0.01)
        self.plug("management", self.address)

    def inside(self, *command):
        return ["nsenter", f"--net=/proc/{self.pid}/ns/net", *command]

    def plug(self, bridge, address):
        port = f"{self.name}{len(self.ports)}"
        self.ports.append(port)
        run(f"ip link add {port} type veth peer name in-{port} netns {self.pid}")
        run(f"ip link set {port} master {bridge} up")
        run(" ".join(self.inside(f"ip address add {address}/24 dev in-{port}")))
        run(" ".join(self.inside(f"ip link set in-{port} up")))

    def power(self, on):
        for port in self.ports:
            run(f"ip link set {port} {'up' if on else 'down'}")


class Link:
    """The kernel may lack netem, so frames pass through wirefilter between two taps."""

    def __init__(self, near, far, delay):
        name = far.name
        self.address, self.control = f"10.0.{far.number}.2", WORK / f"{name}.control"
        for side, host, address in (("a", near, f"10.0.{far.number}.1"), ("b", far, self.address)):
            bridge(f"{name}-{side}")
            run(f"ip tuntap add {name}-tap-{side} mode tap")
            run(f"ip link set {name}-tap-{side} master {name}-{side} up")
            host.plug(f"{name}-{side}", address)
        hub = WORK / f"{name}.hub"
        self.hub = start(f"{name}-hub", "vde_switch", "--hub", "--tap", f"{name}-tap-a", "--sock", hub, stdin=subprocess.PIPE)
        until(f"the hub of {name} runs", (hub / "ctl").exists)
        self.wire = start(f"{name}-wire", "wirefilter", "-v", f"{hub}:tap://{name}-tap-b", "-M", self.control,
                          "-d", delay, stdin=subprocess.PIPE)
        until(f"the wire of {name} runs", self.control.exists)

    def delay(self, millis):
        """Each way. 4+2 is 2 to 6."""
        with socket.socket(socket.AF_UNIX) as control:
            control.connect(str(self.control))
            control.recv(4096)
            control.sendall(f"delay {millis}\n".encode())
            control.recv(4096)


def bridge(name):
    run(f"ip link add {name} type bridge")
    run(f"ip link set {name} up")
