"""In the tutorial, a text block is part of the output of the sh block before it, and "..." stands for anything."""
import re
import subprocess
import tempfile
from pathlib import Path

END = "-- end of a block --"


def check_links():
    for page in [Path("README.md"), *Path("docs").glob("*.md")]:
        for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text()):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            assert target.exists(), f"{page} links to {link}, which is missing"
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text()) if anchor else []
            anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
            assert not anchor or anchor in anchors, f"{page} links to {link}, which is no heading"


def run_tutorial():
    blocks = re.findall(r"(?s)```sh\n(.*?)```\n(?:```text\n(.*?)```)?", Path("docs/tutorial.md").read_text())
    # A command that fails shows in the output. With -e, so would the status of a service that is told to stop.
    script = "".join(f"{commands}echo '{END}'\n" for commands, _ in blocks)
    with tempfile.TemporaryDirectory() as folder:
        for name in ("reanchor", "examples"):
            Path(folder, name).symlink_to(Path(name).resolve())
        outputs = subprocess.run(["bash", "-c", script], cwd=folder, text=True, check=True,
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout.split(END + "\n")
    assert len(outputs) == len(blocks) + 1 > 5
    for (commands, shown), output in zip(blocks, outputs):
        lines = (".*".join(map(re.escape, line.split("..."))) for line in shown.splitlines() if line != "...")
        pattern = "(?s:.*)".join(f"^{line}$" for line in lines)
        assert re.search(pattern, output, re.M) if shown else not output.strip(), f"{commands}should print\n{shown}but printed\n{output}"
    print(f"The tutorial's {len(blocks)} blocks print what it shows.")


check_links()
subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
run_tutorial()
